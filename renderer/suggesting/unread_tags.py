"""Lists the local fields that are common in the input, and that the suggested profile still does not read."""

import re
from collections.abc import Container

from renderer.describing.fields.item_values import is_barcode
from renderer.suggesting.guesses import UnreadField
from renderer.suggesting.sampled_subfield import SampledSubfield, subfields_of
from renderer.suggesting.survey import Survey

_COMMON_SHARE = 0.2  # of the records
_MOST_SUBFIELDS = 6
_MOST_VALUES = 2
_INITIALS = re.compile("[a-z]{2,3}")


def common_unread_fields(survey: Survey, unread: Container[str], records: int) -> tuple[UnreadField, ...]:
    """Return each common tag among the `unread` ones, with a few values that are safe to show."""
    found = []
    for tag, samples in survey.samples().items():
        if tag in unread and survey.counts[tag] >= _COMMON_SHARE * records:
            shown = [subfield for subfield in subfields_of(samples) if _may_be_shown(subfield)]
            values = {
                subfield.code: tuple(value for value, _ in subfield.counts.most_common(_MOST_VALUES))
                for subfield in shown[:_MOST_SUBFIELDS]
            }
            found.append(UnreadField(tag, survey.counts[tag], values))
    return tuple(found)


def _may_be_shown(subfield: SampledSubfield) -> bool:
    """May the values go in a profile, which may be shared? Orders, initials, barcodes and notes may not."""
    if subfield.is_private or subfield.is_for_staff or subfield.share(_INITIALS.fullmatch) > 0.5:
        return False
    return not any("://" in value or is_barcode(value) or value.count(" ") > 3 for value in subfield.counts)
