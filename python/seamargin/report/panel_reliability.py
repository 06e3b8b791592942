"""The tables of a stiffened panel's reliability."""

from collections.abc import Iterator

from seamargin.panels.reliability import PanelReliabilityResult
from seamargin.report.text import Block


def reliability(result: PanelReliabilityResult) -> Iterator[Block]:
    summary = [("probability", f"{result.pf:.3e}"), ("beta", f"{result.beta:.3f} ({result.mode})")]
    for name, beta in result.other_modes.items():
        summary.append((f"beta, {name}", "not found" if beta is None else f"{beta:.3f}"))
    if result.cost is not None and result.risk is not None:
        summary += [("cost", f"{result.cost:.5g}"), ("risk", f"{result.risk:.3g}")]
    yield Block("Failure", "lp", summary)
    response = result.response
    figures = {
        "area": result.area,
        f"5% strength ({result.strength_mode})": result.nominal["strength"],
        "Euler stress": result.euler_stress,
        "axial stress": response.axial_stress,
        "pressure": response.pressure,
        "deflection": response.deflection,
        "stress in the plate": response.plate_stress,
        "stress in the stiffener": response.stiffener_stress,
    }
    rows: list[tuple[str, ...]] = [(name, f"{value:.5g}") for name, value in figures.items()]
    yield Block("The panel under the mean loads (compression is positive)", "lr", rows)
    rows = [
        (name, f"{value:.6g}", f"{result.alpha[name]:+.3f}", f"{result.importance[name]:.1%}")
        for name, value in result.design_point.items()
    ]
    yield Block("Design point", "lrrr", rows, ("variable", "value", "alpha", "importance"))
    rows = [(name, f"{result.nominal[name]:.6g}", f"{x:.3f}") for name, x in result.partial_factors.items()]
    yield Block("Partial factors", "lrr", rows, ("on", "nominal", "factor"))
    if result.scantling_sensitivities:
        rows = [(name, f"{value:+.3f}") for name, value in result.scantling_sensitivities.items()]
        yield Block("Sensitivity of the mean margin", "lr", rows)
    if (check := result.check) is not None:
        rows = [
            ("factored stress", f"{check.stress:.5g}"),
            ("design strength", f"{check.design_strength:.5g}"),
            ("utilisation", f"{check.utilisation:.3f} ({'passes' if check.passes else 'fails'})"),
        ]
        yield Block("Check with the given factors", "lp", rows)
