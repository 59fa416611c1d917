"""Print docs/tags.md: what each tag does in each shipped profile."""

from renderer.profiles import PROFILES, load_profile
from renderer.profiles.words import Case, rules_in_words

HEADING = """\
# What each tag does

These tables show how each shipped profile prints each tag, on cards and in displays. A cell gives the
field's [role](profiles.md#roles) and its usual display constant. A dash means that the field does not print.

If a tag has no row, look for its range, such as 5XX. If there is no such row either, the tag does not print.

Indicators and other conditions can change the role or the constant, or hide the field. To see the whole rule
for a tag, run a command such as `marc-render rules 780 --profile oclc`.

<!-- `make docs` writes this page from the profiles. -->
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
