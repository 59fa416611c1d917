"""Every example in the standards reads as it is pasted from them."""

import re

import pytest
from reading.writers import read


def lc(text):
    for run in re.findall(r"(?m)(?:^\d{3} \|\n(?:.*[^|\n]\n){0,9}.*\|\n)+", text):
        yield run, re.findall(r"(?m)^(\d{3}) \|", run)


def ukmarc(text):
    """An example runs from its first field to the end of its last, whose wrapped lines are short."""
    field = r"(?:\d\. )?\d{3}\.\d\d(?:/\d)?[$A-Z]"
    for section in re.findall(r"(?s)\nExamples?\n(.*?)(?=\nField \d{3} :|\Z)", text):
        for example in re.split(r"(?m)^(?=\d\. )", section):
            if found := re.search(rf"(?ms)^{field}.*", example):
                pasted = re.split(
                    r"\n+(?=(?:An? |The |In this|Illustrator|Links|Without|See also)[^$]{25})", found[0]
                )[0]
                yield pasted, re.findall(r"(?m)^(?:\d\. )?(\d{3})\.\d\d", pasted)


def oclc(text):
    """A line that stops short of the margin ends its field. One that fills it may, too, and is left to end there."""
    is_field = re.compile(
        r" ?[1-8]\d\d (?!.*\(N?R\))(?!field|to |and |or |\d{3})(?:[\d ]{0,3}[A-ZÉ‡\[(\"]|[\d ]{2})"
    ).match
    lines, example = text.split("\n"), []
    for line in lines:
        above = next((each for each in reversed(example) if each), "")
        is_cut = len(above) > 55 and line != "Prints as:" and not re.search(r"[.)\d?\]]$", above)
        if is_field(line) or (
            example
            and (
                not line
                or is_cut
                or (len(above) > 55 and re.match(r"‡\w \S+( |$)(?![a-z]+ [A-Z])", line) and len(line) < 60)
            )
        ):
            example.append(line)
        elif example:
            yield "\n".join(example), [each.strip()[:3] for each in example if is_field(each)]
            example = []


def wellcome(text):
    for hint in re.findall(r'(?s)\{% hint style="info" %\}(.*?)\{% endhint', text):
        source = "\n".join(line for line in hint.strip().split("\n") if not line.startswith("*\\["))
        shown = (
            re.sub(r"</?mark.*?>|\*\*", "", source.replace("\\ <mark", "\n<mark"))
            .replace("&#x20;", " ")
            .replace("\\[", "[")
        )
        yield shown, re.findall(r"(?m)^(?:\{ )?(7\d\d)", shown)


SOURCES = {
    "lc-added-entries.txt": (lc, 8),
    "lc-linking-entries.txt": (lc, 14),
    "ukmarc-7xx.txt": (ukmarc, 41),
    "oclc-7xx.txt": (oclc, 370),
    "wellcome-7xx.md": (wellcome, 16),
}


def examples(shared, name):
    return list(SOURCES[name][0]((shared / "sources" / name).read_text(encoding="utf-8")))


def letters(text):
    return re.sub(r"[\W\d_]", "", text)


@pytest.mark.parametrize("name", SOURCES)
def test_each_has_its_fields_and_all_its_words(shared, name):
    found, wrong = examples(shared, name), []
    for text, tags in found:
        records, messages = read(text.encode())
        fields = [field for record in records for field in record.fields]
        words = letters("".join(value for field in fields for _, value in field.subfields))
        if (
            messages
            or [field.tag for field in fields] != tags
            or words != letters(re.sub(r"[$‡|]\n?[a-z]|‡ [a-z] ", "", text))
        ):
            wrong.append((text, [str(field) for field in fields], [message.text for message in messages]))
    assert wrong == []
    assert len(found) >= SOURCES[name][1]
