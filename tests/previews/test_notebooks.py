import pytest

import renderer

RECORD = b"245 00 $aTides <b>& currents."


@pytest.mark.parametrize(
    ("render", "name"), [(renderer.render_display, "marc-record"), (renderer.render_cards, "marc-card")]
)
def test_a_result_shows_itself_with_its_own_styles_as_often_as_asked(render, name):
    result = render(iter(renderer.read(RECORD)))
    style, _, body = result._repr_html_().partition("</style>")
    assert f".{name}" in style
    assert f'class="{name}' in body
    assert "Tides &lt;b&gt;&amp; currents." in body
    assert result._repr_html_() == f"{style}</style>{body}"
