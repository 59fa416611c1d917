import pytest

from renderer.characters import clean, filing_text


@pytest.mark.parametrize(
    ("recorded", "shown"),
    [
        ("Walden", "Walden"),
        ("  two   words ", "two words"),
        ("tab\tand\nline\xa0break", "tab and line break"),
        ("Mu\u0308ller", "Müller"),
        ("Tu&#x31B; &#233;", "Tư é"),
        ("a&#x1B;b&#xD800;c&#x202E;d", "abcd"),
        ("&#x110000; & co.", "&#x110000; & co."),
        ("t\ufe20s\ufe21ar n\ufe22g\ufe23", "t\u0361sar n\u0360g"),
        ("\x98Die \x9cRäuber", "Die Räuber"),
        ("\x88Le \x89Cid", "Le Cid"),
        ("<<Die>> Räuber", "Die Räuber"),
        ("1 << 2", "1 << 2"),
        ("\x1b[31mred\x07 \x7f", "[31mred"),
        ("\u202bשלום\u202c \u2066x\u2069\ud800", "שלום x"),
        ("می\u200cخواهم", "می\u200cخواهم"),
    ],
)
def test_clean(recorded, shown):
    assert clean(recorded) == shown


@pytest.mark.parametrize(
    ("recorded", "nonfiling", "filed"),
    [
        ("The tempest", 4, "tempest"),
        ("The tempest", 0, "The tempest"),
        ("He\u0304 kaine", 4, "kaine"),
        ("Hē kaine", 3, "kaine"),
        ("Hē kaine", 4, "kaine"),
        ("He&#x304; kaine", 4, "kaine"),
        ("L'E\u0301tranger", 3, "Étranger"),
        ("<<Die>> Räuber", 0, "Räuber"),
        ("\x98Die \x9cRäuber", 4, "Räuber"),
        ("Goethe, Johann <<von>>", 0, "Goethe, Johann"),
        ("It", 4, "It"),
    ],
)
def test_filing_text(recorded, nonfiling, filed):
    assert filing_text(recorded, nonfiling) == filed
