"""Names as people write them in a list: how many a cell has, what each did, and which are bodies."""

import re
from collections.abc import Iterator

from renderer.reading.spreadsheets.people import Name, Person, Words, bare, is_addition

_ROLES = ("author", "editor", "illustrator", "translator", "compiler", "photographer", "contributor")
_OTHERS = re.compile(
    r"(?i)(?:[ ,.…]+|^)[(\[]?(?:et\.? ?al(?:ii|ia)?|(?:and|&|with) others|u\. ?a|etc)\b\.?[)\]]?"
)
_BESIDE = re.compile(r" ?/ ?|,? (?i:with|as told to) | \+ |[、，]")
_AND = re.compile(r",? (?:and|AND|And|und|et) |,? ?& ?")
_LAST_WORD = re.compile(r"[ ,]*(?:[ ,-] ?|(?=[(\[]))([(\[]?)([^\W\d_]+)(\.?)[)\]]?\.?$")
_LINKS = ("and", "&", "with", "a", "an", "as")  # as in "with a foreword by"
_LONGEST = 2000  # of a list of names; the patterns here are slow on far longer ones


def names_in(cell: str, words: Words, role: str = "", letters: str = "", commas: str = "") -> list[Name]:
    """`letters` are the book's on the shelf. `commas` is "part" or "invert", if the column says which."""
    commas = commas or ("invert" if ";" in cell else "")
    names: list[Name] = []
    for part in re.split(r"[;|\n]", cell):
        text = " ".join(part.split())
        if len(text) > _LONGEST:
            names.append(Name(False, "0", [("a", text)], role, is_doubtful=True))
            continue
        for credit, own_role in _credits(_OTHERS.sub("", text), words, role):
            pieces = [piece for piece in _BESIDE.split(credit) if not _is_nobody(piece, words)]
            if _body_words(credit, words) and not all(" " in piece for piece in pieces):
                pieces = [credit]
            found: list[Name] = []
            for piece in [] if _is_nobody(credit, words) else pieces:
                own_letters = "" if names or found else letters
                found += _bodies(piece, words) or _people(piece, words, own_letters, commas)
            names += [name if name.role else name._replace(role=own_role) for name in found]
    names = [name for name in names if name.subfields[0][1]]
    return [name._replace(role="") if name.role == "author" else name for name in names]


def _is_nobody(text: str, words: Words) -> bool:
    return all(words.among(word, "nobody") or not re.search(r"\w", word) for word in text.split())


def _role_of(word: str, words: Words) -> str:
    return next((role for role in _ROLES if words.among(word, role)), "")


def _credits(text: str, words: Words, role: str) -> Iterator[tuple[str, str]]:
    """Part "Ann Moor, illustrated by Tom Hill" into names, each with its role."""
    tokens = text.split()
    start = 0
    for at, token in enumerate(tokens[:-1]):
        if not (bare(token) == "by" or _is_label(tokens, at, words)):
            continue
        first = at
        while first > start and (_role_of(tokens[first - 1], words) or bare(tokens[first - 1]) in _LINKS):
            first -= 1
        yield _with_last_role(" ".join(tokens[start:first]).rstrip(",/"), words, role)
        role = next(filter(None, (_role_of(each, words) for each in tokens[first : at + 1])), role)
        if tokens[first][0] in "([":
            tokens[-1] = tokens[-1].rstrip(")]")
        start = at + 1
    yield _with_last_role(" ".join(tokens[start:]), words, role)


def _is_label(tokens: list[str], at: int, words: Words) -> bool:
    """Is this token such as "Editor:", or "ed." before a whole name?"""
    token = tokens[at]
    opens_a_credit = not at or tokens[at - 1][-1] == "," or token[0] == "("
    is_marked = token[-1] == ":" or (token[-1] == "." and at < len(tokens) - 2 and opens_a_credit)
    return is_marked and bool(_role_of(token, words)) and bare(tokens[at + 1]) not in ("by", "and", "&")


def _with_last_role(text: str, words: Words, role: str) -> tuple[str, str]:
    """A plural, such as "(eds.)", is of all the names before it."""
    rest, last = _without_role(text, words)
    return (rest, last) if last and re.search(r"(?i)(?:ds|rs)\W*$", text) else (text, role)


def _without_role(text: str, words: Words) -> tuple[str, str]:
    found = _LAST_WORD.search(text)
    if not (found and (role := _role_of(found[2], words))):
        return text, ""
    rest = text[: found.start()]
    # Ed Young and Ann Story are people.
    is_marked = found[1] or found[2].islower() or (" " in rest and (found[3] or "," in found[0]))
    return (rest, role) if is_marked or re.search("(?i)(?:ito|ato|ile)rs?$", found[2]) else (text, "")


def _body_words(text: str, words: Words) -> list[str]:
    return [word for word in re.findall(r"\w+", text.casefold()) if word in words.of_bodies]


def _bodies(text: str, words: Words) -> list[Name]:
    """Return nothing unless the text names a body."""
    text, role = _without_role(text, words)
    tokens, telling = text.split(), _body_words(text, words)
    is_doubtful = False
    if not telling:
        has_article = len(tokens) > 1 and tokens[0] in ("The", "the", "THE") and not words.is_title(tokens[1])
        is_phrase = "," not in text and re.search(r"\S+ \S+ of | for | on |['’]s\b|& Co\b", text)
        is_dedication = re.match(r"St\.? \w+['’]s", text)
        if not (has_article or is_dedication or (is_phrase and not words.is_title(tokens[0]))):
            return []
        is_doubtful = True
    elif all(words.among(word, "surnames") for word in telling):
        each = [name.split() for name in re.split(f",|{_AND.pattern}", text) if _body_words(name, words)]
        are_people = all(len(name) == 1 or (len(name) < 4 and words.opens_a_name(name[0])) for name in each)
        if are_people and "'" not in text:
            return []  # Charlotte Church
        is_doubtful = len(tokens) == 2
    else:
        is_doubtful = len(tokens) == 2 and any(map(words.is_only_a_forename, tokens))
    for found in re.finditer(r",? (?:and|&|for) |, ", text):
        before, after = text[: found.start()], text[found.end() :]
        is_person = words.is_like_a_name(before) and not _body_words(before, words)
        is_whole_name = is_person and not words.is_initials(before.split()[-1])
        if is_whole_name and " " in after and _body_words(after, words):
            both = _people(before, words, "", "") + _bodies(after, words)
            return [name._replace(is_doubtful=not after.startswith("the ")) for name in both]
        is_doubtful |= is_person or (found[0] != " for " and words.is_like_a_name(after))
    return [Name(True, "2", [("a", re.sub("(?i)^the (?=.)", "", text.rstrip(",")))], role, is_doubtful)]


def _people(text: str, words: Words, letters: str, commas: str) -> list[Name]:
    parts = [part for part in _AND.split(text) if not _is_nobody(part, words)]
    singles = [piece.strip() for part in parts for piece in part.split(",") if piece.strip()]
    are_surnames = not any(" " in each or words.is_given(each) or words.is_degree(each) for each in singles)
    if are_surnames and len(singles) > 2 and len(singles) % 2 and not re.search(r"[0-9.]", text):
        return [Name(False, "1", [("a", each)], is_doubtful=True) for each in singles]  # Moor, Hill and Lea
    listed = [each for part in parts for each in _by_commas(part, words, commas)]
    plain = [_without_role(each, words) for each, _ in listed]
    people = [Person(each, words, "" if at else letters) for at, (each, _) in enumerate(plain)]
    names = []
    for at, ((each, role), (_, is_doubtful)) in enumerate(zip(plain, listed, strict=True)):
        person = people[at]
        tokens = [word for word in each.split() if not words.among(word, "titles")] or each.split()[:1]
        is_forename = len(tokens) == 1 or (len(tokens) > 1 and all(map(words.is_initials, tokens)))
        lacks_surname = "," not in each and is_forename and (tokens == each.split() or not person.surname)
        if len(plain) > 1 and lacks_surname:
            # "Whitlow, Peter and Jane", or "Peter and Jane Whitlow".
            earlier = [p.surname for p, (t, _) in zip(people[:at], plain, strict=False) if "," in t]
            later = [p.surname for p, (t, _) in zip(people[at:], plain[at:], strict=True) if "," not in t]
            if surname := next(filter(None, [*earlier[-1:], *later]), ""):
                person = Person(f"{surname}, {each}", words)
            is_doubtful |= not (surname and words.is_given(tokens[0]))
        elif at < len(plain) - 1 and len(parts) > 1 and "," not in plain[-1][0]:
            # "Mary Ann and Peter Whitlow", or "Paul, Mary and Peter Whitlow".
            is_doubtful |= all(words.among(word, "forenames") for word in tokens)
        name = person.name(role)
        names.append(name._replace(is_doubtful=name.is_doubtful or is_doubtful))
    return names


def _by_commas(text: str, words: Words, commas: str) -> Iterator[tuple[str, bool]]:
    """Yield each person's name, and whether the comma could be read otherwise."""
    pieces = [piece.split() for piece in re.split(r",(?![^()]*\))", text) if piece.strip()]
    if len(pieces) == 1:
        yield text.strip(" ").lstrip(", "), False
        return
    count = len(pieces)
    while pieces:
        own, is_doubtful = [pieces.pop(0)], False
        if pieces and not _adds(pieces[0], own[0], words):
            is_pair, is_doubtful = _is_inverted(own[0], pieces[0], words, commas, count)
            if is_pair:
                own.append(pieces.pop(0))
        while pieces and (_adds(pieces[0], own[0], words) or (len(own) > 1 and words.are_degrees(pieces[0]))):
            own.append(pieces.pop(0))
        yield ", ".join(map(" ".join, own)), is_doubtful


def _adds(piece: list[str], name: list[str], words: Words) -> bool:
    is_role = len(piece) == 1 and _role_of(piece[0], words) and (len(name) > 1 or piece[0] != "Ed")
    return bool(is_role) or is_addition(piece, name, words)


def _is_inverted(
    first: list[str], second: list[str], words: Words, commas: str, count: int
) -> tuple[bool, bool]:
    """Say whether two pieces are a surname and its forenames, and whether that is in doubt."""
    second = re.sub(r" \(.*| [0-9].*", "", " ".join(second)).split()
    first = [first[0], *(word for word in first[1:] if not words.among(word, "generations"))]
    if all(words.among(word, "prefixes") for word in first[:-1]) and not words.is_initials(first[-1]):
        return True, count > 2 and not words.opens_a_name(second[0])
    if words.is_initials(first[-1]) or (len(first[-1]) < 3 and first[-1].isupper()):  # Wrenn TK, Moor A
        return False, False
    opens = words.opens_a_name(first[0])
    if len(second) == 1 or words.is_initials(second[-1]) or words.among(second[-1], "prefixes"):
        return True, opens and commas != "invert"
    closes = words.is_given(second[-1]) and words.opens_a_name(second[0])
    if commas == "part" or count > 2:
        return closes and not opens, False
    if opens != closes:
        return closes, closes and commas != "invert" and not words.is_only_a_forename(second[-1])
    return (True, False) if commas == "invert" and not opens else (False, True)
