"""The Sphinx extension: a `marc` directive for reStructuredText and MyST."""

from importlib.metadata import version
from pathlib import Path
from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata, OptionSpec

from renderer import RendererError
from renderer.previews.example import Example, files_used_by
from renderer.previews.lexer import MarcLexer
from renderer.previews.markup import example_html, stylesheet
from renderer.previews.options import NAMES, example_options, site_defaults

_STYLESHEET = "marc-examples.css"
_log = logging.getLogger(__name__)


class marc_example(nodes.General, nodes.Element):
    """The document node for an example. Its children are the text form, and its `html` is the HTML form.

    It holds both because all of Sphinx's builders share one doctree.
    """


class MarcDirective(SphinxDirective):
    """The `marc` directive, which shows keyed-in MARC or a file's records beside their rendering."""

    has_content = True
    option_spec: ClassVar[OptionSpec] = dict.fromkeys((*NAMES, "file", "record"), directives.unchanged)

    def run(self) -> list[nodes.Node]:
        """Render the directive's example, log its remarks, and return its node."""
        text = "\n".join(self.content)
        try:
            example = self._example(text)
        except RendererError as error:
            example = Example.with_error(text, error)
        for remark in example.remarks:
            file = f"{self.options['file']}: " if "file" in self.options else ""
            log = _log.info if remark.severity == "notice" else _log.warning
            log("%s%s", file, remark.text, location=self._source_location(remark.line), type="marc")
        if not example.fields.strip():
            return []
        node = marc_example(html=example_html(example.fields, example.results))
        node += nodes.literal_block(example.fields, example.fields, language="marc")
        for result in example.text_results():
            node += nodes.literal_block(result.text.rstrip(), result.text.rstrip(), language="none")
        for part in node, *node.children:
            self.set_source_info(part)
        return [node]

    def _example(self, text: str) -> Example:
        """Make the example from the directive's text or file, and tell Sphinx which files it depends on."""
        given = dict(self.options)
        file, record = given.pop("file", None), given.pop("record", "")
        options, defaults = example_options(given, self._path_of), self.config.marc_defaults
        for path in files_used_by(defaults | options):
            self.env.note_dependency(str(path))
        if file is None:
            return Example(text, options, defaults, record)
        if text.strip():
            raise RendererError("give either a file or fields, not both")
        path = self._path_of(file)
        self.env.note_dependency(str(path))
        try:
            return Example(path.read_bytes(), options, defaults, record)
        except OSError as error:
            raise RendererError(f"cannot be read: {error.strerror}") from None

    def _path_of(self, name: str) -> Path:
        """Return the path of a file that the directive names.

        As in `literalinclude`, a name is relative to the document, or to the source folder if it begins
        with a slash.
        """
        return Path(self.env.relfn2path(name)[1])

    def _source_location(self, line: int) -> str:
        """Return "file:line" in the manual for a line of the example, for use in a warning."""
        source, number = self.get_source_info()
        if line and self.content:
            index = min(line, len(self.content)) - 1
            if type(self.state).__module__.startswith("myst_parser"):  # MyST counts from the directive
                number = (number or 0) + self.content_offset + index + 1
            else:
                source, offset = self.content.info(index)
                number = (offset or 0) + 1
        return f"{source}:{number}"


def _check_defaults(app: Sphinx, config: Config) -> None:
    """Check and parse `marc_defaults` in conf.py. An error there stops the build."""
    try:
        config.marc_defaults = site_defaults(config.marc_defaults, Path(app.confdir))
    except RendererError as error:
        raise ConfigError(f"marc_defaults: {error}") from None


def _add_stylesheet(app: Sphinx) -> None:
    """Write the examples' stylesheet into an HTML build, and link every page to it."""
    if app.builder.format == "html":
        path = Path(app.outdir, "_static", _STYLESHEET)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(stylesheet(app.config.marc_defaults), "utf-8")
        app.add_css_file(_STYLESHEET)


def _choose_form(app: Sphinx, doctree: nodes.document, _: str) -> None:
    """Replace each example's node with HTML in an HTML build, and with plain text in any other."""
    for node in list(doctree.findall(marc_example)):
        if app.builder.format == "html":
            # The container takes over the id of a label above the directive, which raw HTML would drop.
            node.replace_self(nodes.container("", nodes.raw("", node["html"], format="html")))
        else:
            node.replace_self(node.children)


def setup(app: Sphinx) -> ExtensionMetadata:
    """Register the directive, lexer and setting. Sphinx calls this when it loads the extension."""
    app.add_directive("marc", MarcDirective)
    app.add_node(marc_example)
    app.add_lexer("marc", MarcLexer)
    app.add_config_value("marc_defaults", {}, "env", types=[dict])
    app.connect("config-inited", _check_defaults)
    app.connect("builder-inited", _add_stylesheet)
    app.connect("doctree-resolved", _choose_form)
    our_version = version("marc-renderer")
    # A new release may print a record differently, so it must not reuse the old one's doctrees.
    stamp = int.from_bytes(our_version.encode())
    return {
        "version": our_version,
        "env_version": stamp,
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
