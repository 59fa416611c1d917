"""What to install when no font has a character."""

import unicodedata

from renderer.messages import Message

_CJK = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "BOPOMOFO", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH")


def missing_font(character: str) -> Message:
    name = unicodedata.name(character, "")
    code = f"U+{ord(character):04X}"
    if not name:
        advice = "it is a private-use or unassigned code: install the font it was made for, or correct it"
    else:
        if name.startswith(_CJK):
            package = "fonts-noto-cjk" if character < "\U00020000" else "fonts-hanazono"
        else:
            package = (
                "fonts-noto-color-emoji" if "\U0001f300" <= character < "\U0001fb00" else "fonts-noto-core"
            )
        advice = f"install the font package {package} (its name on Debian and Ubuntu)"
    shown = f"{character} ({code} {name})" if name else code
    return Message(
        "warning", "missing-font", f"no installed font has {shown}, so the PDF shows a box; {advice}"
    )
