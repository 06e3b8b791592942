"""A table's cells: rounded text for the eye that remembers its exact value for a spreadsheet."""

from collections.abc import Mapping


class Cell(str):
    """`parts` are the other values that the text quotes, by name."""

    value: object
    parts: Mapping[str, object]


def phrase(template: str, value: object = None, /, **parts: object) -> Cell:
    """`template` is ours, never a user's. It takes `value` as {} and the parts by name."""
    cell = Cell(template.format(value, **parts))
    cell.value, cell.parts = value, parts
    return cell


def figure(value: float | None, style: str, missing: str = "-") -> Cell:
    return phrase(missing) if value is None else phrase(f"{{:{style}}}", value)


def estimate(pf: float, cov: float | None, style: str = ".1%") -> Cell:
    return figure(pf, ".3e") if cov is None else phrase(f"{{:.3e}} (c.o.v. {{cov:{style}}})", pf, cov=cov)


def bounds(lower: float, upper: float) -> Cell:
    return phrase("{lower:.3e} to {upper:.3e}", lower=lower, upper=upper)
