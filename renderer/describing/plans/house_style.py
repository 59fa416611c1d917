"""The settings that all of a profile's plans share."""

from renderer.describing.punctuation import Punctuation
from renderer.profiles import Profile, Wording


class HouseStyle:
    """A profile with its wording and punctuation. `for_filing` makes plans work out filing forms too."""

    def __init__(self, profile: Profile, wording: Wording, for_filing: bool) -> None:
        self.profile = profile
        self.wording = wording
        self.for_filing = for_filing
        self.punctuation = Punctuation(profile.settings["abbreviations"], profile.settings["closing_stops"])
        self.leading_words = frozenset(" ".join(profile.settings["leading_words"]).split())
