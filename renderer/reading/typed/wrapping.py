"""Whether a line that is not a field is the rest of the field above, or something else from the page."""

import re
from typing import Literal

from renderer.reading.typed.indicators import MARK

_MARGIN = 55  # columns: no manual or screen wraps its lines sooner
_CODE = r"(?:[‡ǂ|_]|\$\$?)[a-z0-9]"
STARTS_WITH_CODE = re.compile(" *" + _CODE)
_HAS_CODE = re.compile(r"[‡ǂ][a-z0-9]|[$|][a-z]")
# A field whose tag is mistyped, or in a notation that we do not know.
_MISTYPED = re.compile(
    rf"\S{{1,6}} +{MARK}{{2}} *[$‡ǂ|]a|\S{{0,2}}[0-9]\S{{0,4}} {{0,4}}{MARK}? *[$‡ǂ|]a"
    rf"|[0-9][0-9OlI]{{1,2}} [0-9]{{2}} [A-Z]"
    r"|\W{1,3}[0-9]{3}\W{1,3}[0-9#]{2} "
)
_FURNITURE = re.compile(
    r"(?i:(?:back|go|return) to (?:the )?(?:top|search|results?|list|record|normal)\b.{0,20}"
    r"|report a problem|permalink.*"
    r"|page [0-9]+(?: of [0-9]+)?|(?:prints|displays) as:|examples?:?|powered by .*|(?:next|previous)"
    r"(?: record| page)?"
    r"|(?:marc|staff|normal|isbd|librarian) (?:view|display)|(?:record|result) [0-9]+"
    r"(?: of [0-9]+)?:?|contact us)\W{0,2}"
    r"|(?:©|Copyright ©).*(?:[Ll]ibrar|[Rr]eserved|Inc\b).*"
    r"|\[[A-Z][a-z]+(?: [^\s‡ǂ$|]+){3,}"  # a manual's comment on its example
)
# The heading of a field's page in a manual.
PAGE_HEADING = re.compile(r" *[0-9]{3} (?:- )?[A-Z][^‡ǂ$|]{3,70} \(N?R\)(?: +\(cont\.\))? *")
_LEADS_ON = re.compile(
    r"(?:[‡ǂ$|][a-z0-9]?|[,:;/=&(+]|(?<![0-9]{4})-|\b(?:a|an|and|at|by|de|for|from|in|of|on|the|to|with))$"
)
_CLOSED = re.compile(r"""[.?!)\]]["'”’]?$""")


def leads_on(line: str) -> bool:
    """Does a line end where no field can?"""
    return bool(_LEADS_ON.search(line[-8:]))


def belonging(
    line: str, above: str, is_note: bool, adjacent: bool, indented: bool
) -> Literal["rest", "doubtful", "stray"]:
    """`above` is the field's latest line. With no blank line between the two, they are `adjacent`."""
    if STARTS_WITH_CODE.match(line):
        return "rest"
    is_open = leads_on(above) or any(above.rfind(a) > above.rfind(b) for a, b in ("()", "[]"))
    if _MISTYPED.match(line) and not re.search("[‡ǂ$|][a-z0-9]?$", above[-2:]):
        return "stray"
    if not is_open and len(line) < 200 and _FURNITURE.fullmatch(line):
        return "stray"
    if is_open or _HAS_CODE.search(line) or (adjacent and indented):
        return "rest"
    is_full = len(above) + 1 + len(line.partition(" ")[0]) > _MARGIN
    is_closed = bool(_CLOSED.search(above[-2:]))
    begins_afresh = line[0].isupper() or line.startswith(("http", "www."))
    if not begins_afresh and (is_full or (len(above) > 40 and not is_closed) or (adjacent and not is_closed)):
        return "rest"
    if is_full and not is_closed and not (above[-1].isdigit() and len(line) > 30):
        return "rest"
    if is_full and is_note and adjacent:
        return "rest"
    return "doubtful" if adjacent or (is_full and len(line) < 40) else "stray"
