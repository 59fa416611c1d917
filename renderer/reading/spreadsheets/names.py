"""Splits a cell of names into headings, and finds each name's role and whether it is a corporate body."""

import re
from collections.abc import Iterator

from renderer.reading.spreadsheets.name_words import NameWords, is_addition, lookup_form
from renderer.reading.spreadsheets.people import NameHeading, Person

_ROLES = ("author", "editor", "illustrator", "translator", "compiler", "photographer", "contributor")
_ET_AL = re.compile(
    r"(?i)(?:[ ,.…]+|^)[(\[]?(?:et\.? ?al(?:ii|ia)?|(?:and|&|with) others|u\. ?a|etc)\b\.?[)\]]?"
)
_NAME_SEPARATOR = re.compile(r" ?/ ?|,? (?i:with|as told to) | \+ |[、，]")
_AND = re.compile(r",? (?:and|AND|And|und|et) |,? ?& ?")
_LAST_WORD = re.compile(r"[ ,]*(?:[ ,-] ?|(?=[(\[]))([(\[]?)([^\W\d_]+)(\.?)[)\]]?\.?$")
_LINKS = ("and", "&", "with", "a", "an", "as")  # as in "with a foreword by"
_LONGEST = 2000  # a longer text is kept as one name, since the patterns would be slow on it


def names_in(
    cell: str, words: NameWords, role: str = "", letters: str = "", commas: str = ""
) -> list[NameHeading]:
    """Return a heading for each name in a cell.

    "Ann Moor, illustrated by Tom Hill" gives "Moor, Ann" and "Hill, Tom" with the role "illustrator". `role`
    is the column's role. `letters` are the author's letters in the call number, such as "MOO". `commas` is
    "invert" or "separate" if the column shows that a comma inverts one name or separates two.
    """
    commas = commas or ("invert" if ";" in cell else "")
    names: list[NameHeading] = []
    for part in re.split(r"[;|\n]", cell):
        text = " ".join(part.split())
        if len(text) > _LONGEST:
            names.append(NameHeading(False, "0", [("a", text)], role, is_doubtful=True))
            continue
        for credit, credit_role in _split_credits(_without_et_al(text, words), words, role):
            pieces = [piece for piece in _NAME_SEPARATOR.split(credit) if not _is_nobody(piece, words)]
            if _body_words(credit, words) and not all(" " in piece for piece in pieces):
                pieces = [credit]
            if _is_nobody(credit, words):
                continue
            found: list[NameHeading] = []
            for piece in pieces:
                shelf_letters = "" if names or found else letters
                found += _corporate_names(piece, words) or _personal_names(
                    piece, words, shelf_letters, commas
                )
            names += [name if name.role else name._replace(role=credit_role) for name in found]
    names = [name for name in names if name.subfields[0][1]]
    return [name._replace(role="") if name.role == "author" else name for name in names]


def _without_et_al(text: str, words: NameWords) -> str:
    """Remove "et al." from a list of names, or the same in another language, such as "dkk." in Indonesian."""
    text = _ET_AL.sub("", text)
    tokens = text.replace(",", ", ").split()
    if tokens and words.is_listed_as(tokens[-1], "et_al"):
        count = 1
    elif len(tokens) > 2 and words.is_listed_as(tokens[-1], "others") and _is_and(tokens[-2], words):
        count = 2
    else:
        return text
    return re.sub(r"[ ,…]+(?:\.\.\.)?$", "", " ".join(tokens[:-count]))


def _is_and(word: str, words: NameWords) -> bool:
    """Is the word "&", or "and" in one of the profile's other languages?"""
    return word == "&" or words.is_listed_as(word, "and", "surname_links")


def _with_english_and(text: str, words: NameWords) -> str:
    """Replace another language's "and" with the English word, where it stands between two people.

    The "y" of "Ana Ruiz y Luis Soto" is replaced, but not the one in "José Ortega y Gasset".
    """
    tokens = text.split()
    for at, token in enumerate(tokens[1:-1], 1):
        if not (token.isalpha() and token.islower() and _is_and(token, words)):
            continue
        before, after = " ".join(tokens[:at]), " ".join(tokens[at + 1 :])
        are_inverted = "," in before and "," in after
        starts_a_name = " " in after and "," not in after and words.can_start_a_name(tokens[at + 1])
        if are_inverted or starts_a_name or words.is_listed_as(token, "and"):
            tokens[at] = "and"
    return " ".join(tokens)


def _is_nobody(text: str, words: NameWords) -> bool:
    """Does the text name no one, like "Unknown", "Various authors" or a dash?"""
    return all(words.is_listed_as(word, "nobody") or not re.search(r"\w", word) for word in text.split())


def role_of(word: str, words: NameWords) -> str:
    """Return the role that a word stands for, such as "editor" for "eds.", or ""."""
    return next((role for role in _ROLES if words.is_listed_as(word, role)), "")


def _split_credits(text: str, words: NameWords, role: str) -> Iterator[tuple[str, str]]:
    """Split text where the role changes, and yield each group of names with its role.

    "Ann Moor, illustrated by Tom Hill" gives ("Ann Moor", `role`) and ("Tom Hill", "illustrator"). `role` is
    the column's role, which applies until the text names another.
    """
    tokens = text.split()
    start = 0
    for at, token in enumerate(tokens[:-1]):
        if not (_is_by(token, words) or _is_role_label(tokens, at, words)):
            continue
        first = at
        while first > start and (
            role_of(tokens[first - 1], words) or lookup_form(tokens[first - 1]) in _LINKS
        ):
            first -= 1
        yield _apply_plural_role(" ".join(tokens[start:first]).rstrip(",/"), words, role)
        role = next(filter(None, (role_of(each, words) for each in tokens[first : at + 1])), role)
        if tokens[first][0] in "([":
            tokens[-1] = tokens[-1].rstrip(")]")
        start = at + 1
    yield _apply_plural_role(" ".join(tokens[start:]), words, role)


def _is_by(word: str, words: NameWords) -> bool:
    """Is the word "by", in English or in one of the profile's other languages?"""
    return lookup_form(word) == "by" or (word.islower() and words.is_listed_as(word, "by"))


def _is_role_label(tokens: list[str], at: int, words: NameWords) -> bool:
    """Does the word at position `at` give the role of the name after it, like "Editor:" or "ed."?"""
    token = tokens[at]
    opens_a_credit = not at or tokens[at - 1][-1] == "," or token[0] == "("
    is_written_as_role = token[-1] == ":" or (token[-1] == "." and at < len(tokens) - 2 and opens_a_credit)
    return (
        is_written_as_role
        and bool(role_of(token, words))
        and lookup_form(tokens[at + 1]) not in ("by", "and", "&")
    )


def _apply_plural_role(text: str, words: NameWords, role: str) -> tuple[str, str]:
    """Take a plural role such as "(eds.)" from the end of a list of names, and return the names and the role.

    Without a plural role, the text and `role` are returned as they are.
    """
    rest, last = _split_off_role(text, words)
    return (rest, last) if last and re.search(r"(?i)(?:ds|rs|gs|res)\W*$", text) else (text, role)


def _split_off_role(text: str, words: NameWords) -> tuple[str, str]:
    """Split "Ann Moor (ed.)" into "Ann Moor" and "editor". The role is "" if the text ends with none."""
    found = _LAST_WORD.search(text)
    if not (found and (role := role_of(found[2], words))):
        return text, ""
    rest = text[: found.start()]
    # The last word counts as a role only if it has brackets, lower case, a full stop or a comma, or ends like
    # "Editor". Otherwise it may be a surname, as in "Ann Story".
    is_written_as_role = found[1] or found[2].islower() or (" " in rest and (found[3] or "," in found[0]))
    return (
        (rest, role) if is_written_as_role or re.search("(?i)(?:ito|ato|ile)rs?$", found[2]) else (text, "")
    )


def _body_words(text: str, words: NameWords) -> list[str]:
    """Return the words of the text that suggest a corporate body, such as "society"."""
    return [word for word in re.findall(r"\w+", text.casefold()) if word in words.body_words]


def _corporate_names(text: str, words: NameWords) -> list[NameHeading]:
    """Return the heading for a corporate body, or an empty list if the text does not name one.

    "Ann Moor and the Fen Society" gives two headings, the person's and the body's.
    """
    text, role = _split_off_role(text, words)
    tokens, body_words = text.split(), _body_words(text, words)
    is_doubtful = False
    if not body_words:
        has_article = len(tokens) > 1 and tokens[0] in ("The", "the", "THE") and not words.is_title(tokens[1])
        is_phrase = "," not in text and re.search(r"\S+ \S+ of | for | on |['’]s\b|& Co\b", text)
        is_dedication = re.match(r"St\.? \w+['’]s", text)
        if not (has_article or is_dedication or (is_phrase and not words.is_title(tokens[0]))):
            return []
        is_doubtful = True
    elif all(words.is_listed_as(word, "surnames") for word in body_words):
        each = [name.split() for name in re.split(f",|{_AND.pattern}", text) if _body_words(name, words)]
        are_people = all(
            len(name) == 1 or (len(name) < 4 and words.can_start_a_name(name[0])) for name in each
        )
        if are_people and "'" not in text:
            return []  # Charlotte Church is a person
        is_doubtful = len(tokens) == 2
    else:
        is_doubtful = len(tokens) == 2 and any(map(words.is_only_a_forename, tokens))
    for found in re.finditer(r",? (?:and|&|for) |, ", text):
        before, after = text[: found.start()], text[found.end() :]
        is_person = words.is_like_a_name(before) and not _body_words(before, words)
        is_whole_name = is_person and not words.is_initials(before.split()[-1])
        if is_whole_name and " " in after and _body_words(after, words):
            both = _personal_names(before, words, "", "") + _corporate_names(after, words)
            return [name._replace(is_doubtful=not after.startswith("the ")) for name in both]
        is_doubtful |= is_person or (found[0] != " for " and words.is_like_a_name(after))
    return [
        NameHeading(True, "2", [("a", re.sub("(?i)^the (?=.)", "", text.rstrip(",")))], role, is_doubtful)
    ]


def _personal_names(text: str, words: NameWords, letters: str, commas: str) -> list[NameHeading]:
    """Return a heading for each person in text such as "Ann Moor, Tom Hill and Jo Lea".

    `letters` and `commas` are explained in `names_in`. The letters apply only to the first person.
    """
    parts = [part for part in _AND.split(_with_english_and(text, words)) if not _is_nobody(part, words)]
    singles = [piece.strip() for part in parts for piece in part.split(",") if piece.strip()]
    are_surnames = not any(
        " " in each or words.is_forename_or_initials(each) or words.is_degree(each) for each in singles
    )
    # An odd number of single words, as in "Moor, Hill and Lea", is a list of surnames.
    if are_surnames and len(singles) > 2 and len(singles) % 2 and not re.search(r"[0-9.]", text):
        return [NameHeading(False, "1", [("a", each)], is_doubtful=True) for each in singles]
    listed = [each for part in parts for each in _split_at_commas(part, words, commas)]
    plain = [_split_off_role(each, words) for each, _ in listed]
    people = [Person(each, words, "" if at else letters) for at, (each, _) in enumerate(plain)]
    names = []
    for at, ((each, role), (_, is_doubtful)) in enumerate(zip(plain, listed, strict=True)):
        person = people[at]
        tokens = [word for word in each.split() if not words.is_listed_as(word, "titles")] or each.split()[:1]
        is_forename = len(tokens) == 1 or (len(tokens) > 1 and all(map(words.is_initials, tokens)))
        lacks_surname = "," not in each and is_forename and (tokens == each.split() or not person.surname)
        if len(plain) > 1 and lacks_surname:
            # A lone forename shares a surname, as in "Whitlow, Peter and Jane" or "Peter and Jane Whitlow".
            is_inverted = ["," in name_text for name_text, _ in plain]
            earlier = [people[n].surname for n in range(at) if is_inverted[n]]
            later = [people[n].surname for n in range(at, len(people)) if not is_inverted[n]]
            if surname := next(filter(None, [*earlier[-1:], *later]), ""):
                person = Person(f"{surname}, {each}", words)
            is_doubtful |= not (surname and words.is_forename_or_initials(tokens[0]))
        elif at < len(plain) - 1 and len(parts) > 1 and "," not in plain[-1][0]:
            # In "Mary Ann and Peter Whitlow", Ann may be a surname or a second forename.
            is_doubtful |= all(words.is_listed_as(word, "forenames") for word in tokens)
        name = person.name(role)
        names.append(name._replace(is_doubtful=name.is_doubtful or is_doubtful))
    return names


def _split_at_commas(text: str, words: NameWords, commas: str) -> Iterator[tuple[str, bool]]:
    """Yield each person's name in text with commas, and whether a comma could be read in another way.

    "Moor, Ann, Hill, Tom" and "Ann Moor, Tom Hill" each give two names. `commas` is "invert" if a comma is
    expected to invert one name, "separate" if it is expected to separate two, and otherwise "".
    """
    pieces = [piece.split() for piece in re.split(r",(?![^()]*\))", text) if piece.strip()]
    if len(pieces) == 1:
        yield text.strip(" ").lstrip(", "), False
        return
    count = len(pieces)
    while pieces:
        name_pieces, is_doubtful = [pieces.pop(0)], False
        if pieces and not _belongs_to_name(pieces[0], name_pieces[0], words):
            is_pair, is_doubtful = _is_inverted(name_pieces[0], pieces[0], words, commas, count)
            if is_pair:
                name_pieces.append(pieces.pop(0))
        while pieces and (
            _belongs_to_name(pieces[0], name_pieces[0], words)
            or (len(name_pieces) > 1 and words.are_degrees(pieces[0]))
        ):
            name_pieces.append(pieces.pop(0))
        yield ", ".join(map(" ".join, name_pieces)), is_doubtful


def _belongs_to_name(piece: list[str], name: list[str], words: NameWords) -> bool:
    """Are the words after a comma (`piece`) a role, date, title or degree for the `name` before the comma?"""
    is_role = len(piece) == 1 and role_of(piece[0], words) and (len(name) > 1 or piece[0] != "Ed")
    return bool(is_role) or is_addition(piece, name, words)


def _is_inverted(
    first: list[str], second: list[str], words: NameWords, commas: str, count: int
) -> tuple[bool, bool]:
    """Decide whether a comma inverts one name, as in "Moor, Ann", or separates two names.

    Return (the name is inverted, the decision is doubtful). `first` and `second` are the words before and
    after the comma. `commas` is the column's hint, as in `names_in`. `count` is how many pieces the commas
    divide the whole text into.
    """
    second = re.sub(r" \(.*| [0-9].*", "", " ".join(second)).split()
    first = [first[0], *(word for word in first[1:] if not words.is_listed_as(word, "generations"))]
    if all(words.is_listed_as(word, "prefixes") for word in first[:-1]) and not words.is_initials(first[-1]):
        return True, count > 2 and not words.can_start_a_name(second[0])
    if words.is_initials(first[-1]) or (
        len(first[-1]) < 3 and first[-1].isupper()
    ):  # as in "Wrenn TK, Moor A"
        return False, False
    first_starts_name = words.can_start_a_name(first[0])
    if len(second) == 1 or words.is_initials(second[-1]) or words.is_listed_as(second[-1], "prefixes"):
        return True, first_starts_name and commas != "invert"
    second_is_forenames = words.is_forename_or_initials(second[-1]) and words.can_start_a_name(second[0])
    if commas == "separate" or count > 2:
        return second_is_forenames and not first_starts_name, False
    if first_starts_name != second_is_forenames:
        return (
            second_is_forenames,
            second_is_forenames and commas != "invert" and not words.is_only_a_forename(second[-1]),
        )
    return (True, False) if commas == "invert" and not first_starts_name else (False, True)
