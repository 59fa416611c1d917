"""The withdrawals command."""

from collections.abc import Iterable
from typing import Any

import click
from pymarc import Record

import renderer
from renderer.cli import options
from renderer.cli.lists import paper_option, print_list
from renderer.cli.targets import check_not_input
from renderer.options import CARDS, keywords

_SET_OPTIONS = [
    CARDS["set"]._replace(help="The --set that you printed the cards with. [default: full]"),
    CARDS["catalogue"]._replace(help="How the drawers are filed. [default: dictionary]"),
    CARDS["added-entries"],
    CARDS["subject-headings"],
]


@click.command()
@click.option(
    "--since",
    "earlier",
    multiple=True,
    required=True,
    metavar="FILE",
    help="The earlier file of your books, from which you printed the cards. Repeatable.",
)
@options.output_options("text", "html", "pdf")
@options.from_table(_SET_OPTIONS)
@paper_option
@options.only
@options.references
@click.option(
    "--since-references",
    multiple=True,
    metavar="FILE",
    help="Your old references, if they have changed since you printed the --since file. Repeatable.",
)
@options.input_options
def withdrawals(
    paper: Any,
    only: tuple[str, ...],
    references: tuple[str, ...],
    since_references: tuple[str, ...],
    **given: Any,
) -> int:
    """List the cards to pull for withdrawn or changed books."""
    check_not_input(given["output"], [*references, *since_references])

    def make(marc_renderer: renderer.Renderer, records: Iterable[Record], since: Any) -> renderer.Withdrawals:
        chosen = keywords(_SET_OPTIONS, given)
        chosen.pop("sort", None)  # --catalogue implies it for cards, but this list is always in filing order.
        return marc_renderer.withdrawals(
            records,
            since=since,
            paper=paper,
            only=only,
            references=references,
            since_references=since_references or None,
            **chosen,
        )

    return print_list(make, "--since", **given)
