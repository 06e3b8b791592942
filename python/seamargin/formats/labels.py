"""Rows of a table that hold no data: its units and its totals."""

import re
from collections.abc import Sequence

from seamargin.errors import InputError
from seamargin.formats.numbers import is_number

BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]$")
DASHES = ("-", "\N{EN DASH}", "\N{EM DASH}")
_BARE_UNIT = re.compile(r"(?!n/?a$|nan$|inf|null$|none$)(1/)?([^\W\d]|[°%]).{0,24}", re.IGNORECASE)
_TOTAL = r"(grand |sub-? ?)?(total[set]?|totaal)|sum(me|ma|a)?|somme|gesamt"


def is_units(cells: Sequence[str], holds_numbers: Sequence[bool]) -> bool:
    """A unit without brackets is known as one only in a column of numbers."""
    return all(
        cell in ("", *DASHES) or BRACKETED.match(cell) or (numeric and _BARE_UNIT.fullmatch(cell))
        for cell, numeric in zip(cells, [*holds_numbers, *[False] * len(cells)], strict=False)
    )


def is_total(label: str) -> bool:
    return bool(re.fullmatch(f"({_TOTAL}):?", label, re.IGNORECASE))


def is_totals(line: int, cells: Sequence[str]) -> bool:
    """Whether the row is a label such as "Total", and numbers. "Deck total" could also be a name."""
    labels = [cell for cell in cells if cell not in ("", *DASHES) and not is_number(cell)]
    if len(labels) != 1:
        return False
    if is_total(labels[0]):
        return True
    if any(map(is_total, labels[0].split())):
        raise InputError(f"line {line}: {labels[0][:40]!r} may be a row of totals; remove it, or rename it")
    return False
