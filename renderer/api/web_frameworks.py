"""Lets a page in Flask or Django print a display, cards or labels with {{ display }} alone."""


class _SafeHtml(str):
    """Text that tells a template engine not to escape it. Unlike Markup, it acts as a plain string."""

    def __html__(self) -> str:
        return self


class HtmlFragment:
    """A mixin for an output that has `html()`, which makes a template engine insert that HTML unescaped."""

    def html(self, *, standalone: bool = False) -> str:
        raise NotImplementedError

    def __html__(self) -> str:
        return self.html()

    def __str__(self) -> str:
        """Return the HTML. Django calls `str` on a value, and looks for `__html__` only on the result."""
        return _SafeHtml(self.html())
