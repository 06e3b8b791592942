"""The tables of an LRFD check."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

from seamargin.plates.lrfd import PlateCheckResult, PlateTableResult
from seamargin.report.text import Block


def plate_check(result: PlateCheckResult | PlateTableResult) -> Iterator[Block]:
    yield from _table(result) if isinstance(result, PlateTableResult) else _one(result)


def _one(result: PlateCheckResult) -> Iterator[Block]:
    factors = ", ".join(f"{load} {factor:.3g}" for load, factor in result.load_factors.items())
    summary = [
        ("verdict", _verdict(result)),
        ("utilisation", f"{result.utilisation:.3f}"),
        ("thickness", f"{result.thickness:g} (slenderness {result.slenderness:.3g})"),
        ("required thickness", _required(result)),
        ("beta reached", f"{_beta(result.beta)} (target {result.target_beta:g})"),
        ("load factors", factors + (f"; k_D {result.k_D:.3g}" if "dynamic" in result.load_factors else "")),
    ]
    yield Block(f"Plate, load combination {result.combination}", "lp", summary)
    stresses = [
        (name, f"{load:.5g}", f"{result.strength[name]:.5g}") for name, load in result.factored_load.items()
    ]
    yield Block("Loads", "lrr", stresses, ("", "factored load", "nominal strength"))
    checks = [
        (
            check.condition,
            ", ".join(f"{name} {factor:.3g}" for name, factor in check.strength_factors.items()),
            f"{check.utilisation:.3f}",
            _beta(check.beta),
            _beta(check.form_beta),
        )
        for check in result.checks
    ]
    yield Block(
        "Checks", "llrrr", checks, ("condition", "strength factors", "utilisation", "beta", "by FORM")
    )


def _table(result: PlateTableResult) -> Iterator[Block]:
    rows = [
        (
            name,
            max(one.checks, key=lambda check: check.utilisation).condition,
            f"{one.utilisation:.3f}",
            f"{one.thickness:g}",
            _required(one),
            _beta(one.beta),
            f"{one.target_beta:g}",
            _verdict(one),
        )
        for name, one in result.plates.items()
    ]
    columns = ("plate", "governed by", "utilisation", "thickness", "required", "beta", "target", "verdict")
    yield Block(f"Plates: {len(result.failing)} of {len(rows)} fail", "llrrrrrl", rows, columns)


def _verdict(result: PlateCheckResult) -> str:
    if not result.passes:
        return "FAILS"
    return "passes, with warnings" if result.warnings else "passes"


def _required(result: PlateCheckResult) -> str:
    """Rounded up, so that the printed thickness passes."""
    if result.required_thickness is None:
        return "none"
    rounded = Context(prec=4, rounding=ROUND_CEILING).create_decimal_from_float(result.required_thickness)
    return f"{float(rounded):g}"


def _beta(beta: float | None) -> str:
    return "-" if beta is None else f"{beta:.2f}"
