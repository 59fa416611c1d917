"""Supplies a leader for a record that has none, and corrects a leader of the wrong length."""

import re

# A record without a leader is taken for an AACR2 monograph.
DEFAULT_LEADER = "00000nam a2200000 a 4500"
BLANK_SIGNS = "#^\\_-*\xa0"  # what people and systems write in a leader for a blank
# A leader whose blanks were collapsed by a web page or trimmed by an editor. The fixed digits "22" and "45"
# show which positions the other characters belong in.
_SQUEEZED = re.compile(
    r"(?P<length>[0-9 ]{0,6})(?P<codes>[a-z]{2}[a-z ])(?P<coding>[a ]{0,3}?)"
    r"22(?P<base>[0-9]{5}| {0,5}?)(?P<form>.{0,3}?) *(?P<map>45[0 ]{0,2})"
)


def correct_leader_length(leader: str) -> str:
    """Make a 24-character leader from one of another length, keeping the codes whose positions are certain.

    "nam a22 a 4500" keeps "nam" as Leader/05-07, and the two a's as Leader/09 and Leader/18.
    """
    if found := _SQUEEZED.fullmatch(leader.strip()):
        form = found["form"]
        if len(form) < 3:
            # Leader/17-19 has lost blanks. A letter that names cataloguing rules belongs in Leader/18.
            rules = re.search("[acinu]", form)
            level = form[: rules.start()] if rules else form
            form = f"{level[:1]:1}{rules[0] if rules else ' '} "
        coding = found["coding"][-2:].rjust(2)
        return f"00000{found['codes']}{coding}22{found['base']:5}{form}{found['map']:4}"
    if re.match("[0-9 ]{5}[a-z ][a-z]", leader):
        return leader[:24] + DEFAULT_LEADER[len(leader) :]
    if codes := re.match(r"\s*[0-9]*([acdnp][a-z]{2})(?![b-z])", leader):
        return f"00000{codes[1]}{DEFAULT_LEADER[8:]}"
    return DEFAULT_LEADER
