"""The JSON form of a record: one line, with its statements and, for the cards command, its cards."""

import json
from collections.abc import Iterable
from typing import Any

from renderer.cards.measuring.measure import Card
from renderer.describing.description import Description, Statement
from renderer.describing.history.succession import History
from renderer.labels.maker import Label


def json_line(
    description: Description, cards: Iterable[Card] | None = None, history: History | None = None
) -> str:
    """Return a description as one line of JSON, with its cards or its title history if they are given."""
    record: dict[str, Any] = {
        "id": description.id,
        "statements": list(map(_statement_as_dict, description.statements)),
    }
    if description.holdings:
        record["holdings"] = [holding._asdict() for holding in description.holdings]
    if cards is not None:
        record["cards"] = [{"kind": card.kind, "number": card.number, "lines": card.lines} for card in cards]
    if history:
        record["history"] = {
            "titles": [title._asdict() for title in history.titles],
            "relationships": [relationship._asdict() for relationship in history.relationships],
            "left_out": history.left_out,
        }
    return json.dumps(record, ensure_ascii=False) + "\n"


def _statement_as_dict(statement: Statement) -> dict[str, Any]:
    """Return a statement's JSON object. Optional keys, such as `links`, are left out when empty."""
    form: dict[str, Any] = {"role": statement.role, "tags": statement.tags, "text": statement.text}
    if statement.heading:
        form["heading"] = statement.heading
    form["label"] = statement.label
    if statement.direction:
        form["direction"] = statement.direction
    if statement.language:
        form["language"] = statement.language
    if statement.items:
        form["items"] = [item.text for item in statement.items]
    links = [{"text": text, "url": url} for kind, text, url in statement.spans if kind == "link"]
    if links:
        form["links"] = links
    return form


def labels_line(description: Description, labels: Iterable[Label]) -> str:
    """Return one record's labels as one line of JSON."""
    forms = [{"kind": label.kind, "lines": label.lines} for label in labels]
    return json.dumps({"id": description.id, "labels": forms}, ensure_ascii=False) + "\n"
