"""The Python-Markdown extension `marc`, which renders fenced marc blocks, in MkDocs too."""

import logging
import re
import secrets
from base64 import b64encode
from collections import defaultdict, deque
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor

from renderer import RendererError
from renderer.previews.fences import find_blocks, split_lines
from renderer.previews.markup import example_html, stylesheet
from renderer.previews.options import SITE_NAMES, ExampleOptions, site_defaults


class MarcExtension(Extension):
    """The Python-Markdown extension that shows each `marc` block beside its rendering.

    The setting `source` is the document's path. It is used in warnings, and to find the files that a block
    names.
    """

    def __init__(self, **given: Any) -> None:
        self.config = {name: ["", f"The {name} of blocks that name none."] for name in SITE_NAMES}
        self.config["check"] = [False, "Report the cataloguing mistakes in every block."]
        self.config["source"] = ["", "The document's path. MkDocs needs none."]
        for name in given.keys() - self.config.keys():
            raise RendererError(f"marc: no setting {name!r}: the settings are {', '.join(self.config)}")
        super().__init__(**given)

    def extendMarkdown(self, md: Markdown) -> None:
        """Register our three preprocessing steps with Python-Markdown."""
        examples = _BlockRenderer(md, self.getConfigs())
        # Higher priorities run first. The source is saved before the snippets extension (32) adds lines.
        # Our blocks are replaced before superfences (31.05 and 25) can take them. Their HTML is stashed
        # after normalize_whitespace (30), which would damage Markdown's placeholders.
        md.preprocessors.register(_Step(examples.remember_source), "marc_source", 200)
        md.preprocessors.register(_Step(examples.replace_blocks), "marc_blocks", 31.5)
        md.preprocessors.register(_Step(examples.stash_html), "marc_stash", 29)


class _Step(Preprocessor):
    """Wraps a function of a document's lines as a Python-Markdown preprocessor."""

    def __init__(self, step: Callable[[list[str]], list[str]]) -> None:
        super().__init__()
        self._step = step

    def run(self, lines: list[str]) -> list[str]:
        """Return the document's lines as the wrapped function changes them."""
        return self._step(lines)


class _Document(NamedTuple):
    """The Markdown file that is being converted, and the log for warnings about it."""

    name: str
    folder: Path  # paths in a block's options are relative to this folder
    site: Path  # paths in the extension's settings are relative to this folder
    lines: list[str]
    log: logging.Logger


class _BlockRenderer:
    """The three preprocessing steps that turn a document's `marc` blocks into HTML."""

    def __init__(self, md: Markdown, config: dict[str, Any]) -> None:
        self._md = md
        self._source = config.pop("source")
        self._config = config
        self._token = f"marc{secrets.token_hex(8)}x"
        self._lines: list[str] = []
        self._html: list[str] = []

    def remember_source(self, lines: list[str]) -> list[str]:
        """Save the document's original lines, so that warnings can give true line numbers."""
        self._lines = lines
        return lines

    def replace_blocks(self, lines: list[str]) -> list[str]:
        """Render each `marc` block, log its warnings, and leave a token in its place for `stash_html`."""
        self._html = []
        found, _ = find_blocks(lines)
        if not found:
            return lines
        document = self._document()
        # The snippets extension may have inserted lines. So a block's line number for warnings is found by
        # looking for a block with the same content in the original file.
        starts: defaultdict[tuple[str, str], deque[int]] = defaultdict(deque)
        for fence, *_ in find_blocks(document.lines)[0]:
            starts[fence.info, fence.text].append(fence.start + 1)
        kept, copied = [], 0
        for block in found:
            fence, example = block.fence, block.example(document.folder, self._defaults)
            same_blocks = starts[fence.info, fence.text]
            start = same_blocks.popleft() if same_blocks else None
            for remark in example.remarks:
                line = f":{start + remark.line}" if start else ", in a block that it includes"
                log = document.log.info if remark.severity == "notice" else document.log.warning
                log("%s%s: %s", document.name, line, remark.text)
            if not fence.closed:
                continue
            gap = fence.margin.rstrip()
            kept += lines[copied : fence.start]
            if fence.prefix == fence.margin:  # a blank line comes first, unless the block opens a list item
                kept.append(gap)
            kept += [f"{fence.prefix}{self._token}{len(self._html)}", gap, *lines[fence.end : block.end]]
            copied = block.rendering.end if block.rendering and block.rendering.closed else block.end
            self._html.append(example_html(example.fields, example.results))
        if self._html:
            # The stylesheet is a link, because MkDocs would put the text of a <style> in its search index.
            css = b64encode(stylesheet(self._defaults).encode()).decode()
            link = f'<link rel="stylesheet" href="data:text/css;charset=utf-8;base64,{css}"/>'
            self._html[0] = self._html[0].replace("\n", f"\n{link}\n", 1)
        return kept + lines[copied:]

    def stash_html(self, lines: list[str]) -> list[str]:
        """Replace each of our tokens with a Markdown placeholder for the example's HTML."""
        token = re.compile(rf"{self._token}([0-9]+)")
        return [
            token.sub(lambda at: self._md.htmlStash.store(self._html[int(at[1])]), line) for line in lines
        ]

    @cached_property
    def _defaults(self) -> ExampleOptions:
        """The extension's settings, as defaults for every example. Bad settings are logged and ignored."""
        document = self._document()
        try:
            return site_defaults(self._config, document.site)
        except RendererError as error:
            document.log.warning(
                "%s: the settings of the marc extension are not used: %s", document.name, error
            )
            return {}

    def _document(self) -> _Document:
        """Return the document that is being converted, whether by MkDocs or by Python-Markdown alone."""
        # MkDocs does not tell an extension which file is being converted. Its link processor, "relpath",
        # holds the file and the site's configuration, so both are read from there.
        processors = self._md.treeprocessors
        links: Any = processors["relpath"] if "relpath" in processors else None  # noqa: SIM401
        if not hasattr(links, "file"):
            name = str(self._source or "<markdown>")
            return _Document(name, Path(name).parent, Path(), self._lines, logging.getLogger("renderer"))
        site = Path(links.config.config_file_path or "").absolute().parent
        path = Path(links.file.abs_src_path or Path(links.config.docs_dir, links.file.src_uri))
        name = str(path.relative_to(site) if path.is_relative_to(site) else path)
        # Lines come from the file, since MkDocs has cut off the front matter. Warnings go to a MkDocs
        # logger, since only those fail `mkdocs build --strict`.
        lines = split_lines(links.file.content_string)
        return _Document(name, path.parent, site, lines, logging.getLogger("mkdocs.extensions.marc"))
