"""Print docs/tags.md: what each tag does in each shipped profile."""

from renderer.profiles import PROFILES, load_profile
from renderer.profiles.words import Case, rules_in_words

HEADING = """\
# What each tag does

`make docs` writes this table from the profiles. Each cell has the [role](profiles.md#roles) that the field
prints in, and its usual constant; a dash means that it does not print. Indicators and other conditions change
these, and may hide the field: `marc-render rules TAG --profile NAME` gives the whole rule.
A tag with no row follows the row with an X in its place, if there is one, and otherwise does not print.
"""


def cell(rules: list[list[Case]]) -> str:
    parts = []
    for own, *_ in rules:
        constant = own.keys.get("traced_as") or own.keys.get("constant")
        parts.append(own.keys["role"] + (f" `{constant}`" if constant else ""))
    return ", ".join(dict.fromkeys(parts)) or "-"


def main() -> None:
    profiles = [load_profile(name) for name in PROFILES]
    print(HEADING, end="")
    for purpose, title in ("cards", "On cards"), ("display", "In displays"):
        print(f"\n## {title}\n\n| Tag | {' | '.join(PROFILES)} |\n|---{'|---' * len(PROFILES)}|")
        for tag in sorted({tag for profile in profiles for tag in profile.tags}):
            cells = [cell(rules_in_words(profile, tag)[0].purposes[purpose]) for profile in profiles]
            print(f"| {tag} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
