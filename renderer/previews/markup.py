"""An example as HTML: the tagged fields beside the result."""

from html import escape
from importlib.resources import files

from pygments import highlight
from pygments.formatters.html import HtmlFormatter

from renderer import Renderer
from renderer.previews.example import Rendering
from renderer.previews.lexer import MarcLexer
from renderer.previews.options import ExampleOptions


def example_html(fields: str, results: list[Rendering]) -> str:
    """Return the HTML of an example: its highlighted fields, and its results beside them."""
    # The classes get our prefix and our colours, since not every theme has a stylesheet for Pygments.
    highlighted = highlight(fields, MarcLexer(), HtmlFormatter(nowrap=True, classprefix="marc-"))
    lines = "".join(
        f'<span class="marc-line">{line}\n</span>' for line in highlighted.rstrip("\n").split("\n")
    )
    parts = [f'<pre class="marc-fields">{lines}</pre>'] if fields.strip() else []
    if results:
        parts.append(f'<div class="marc-results">\n{"".join(map(_result_html, results))}</div>')
    html = "\n".join(['<div class="marc-example">', *parts, "</div>"])
    return html.replace("<br>", "<br/>")  # an EPUB's pages are XML, which needs every tag closed


def _result_html(result: Rendering) -> str:
    """Return the HTML of one of an example's results. An explanation is plain text, so it goes in <pre>."""
    if result.kind == "explanation":
        return f'<pre class="marc-explanation">{escape(result.text.rstrip())}</pre>\n'
    return result.html


def stylesheet(defaults: ExampleOptions) -> str:
    """Return the CSS for examples: the styles of displays and cards, and then examples.css."""
    examples_css = files("renderer.previews").joinpath("examples.css").read_text("utf-8")
    return f"{Renderer(templates=defaults.get('templates')).stylesheet()}\n{examples_css}"
