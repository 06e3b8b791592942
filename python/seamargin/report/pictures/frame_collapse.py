"""The mechanism of a collapse with its hinges, and the pushover that leads to it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from seamargin import _checks
from seamargin.frames import shapes
from seamargin.frames.parts import FREEDOMS, IN_PLANE
from seamargin.frames.results import FrameCollapseResult, Hinge, Mechanism
from seamargin.frames.shapes import Array
from seamargin.report.pictures import frame_elastic, frame_loads, frame_model, style
from seamargin.report.pictures.frame_canvas import Canvas
from seamargin.report.pictures.style import BLUE, GREEN, GREY, INK, RED

_DEPTH, _INSET = 0.1, 0.022  # of the frame's size
_MOST_NUMBERS = 40
_STILL = 1e-6
_SYMBOLS = {"yield": "o", "buckling": "X", "rupture": "P", "punching_shear": "s", "fracture": "D"}


def _numbers(path: Iterable[Hinge]) -> dict[tuple[str, float, str], int]:
    """Several facets of one section are one hinge to the reader."""
    return {place: number for number, place in enumerate(dict.fromkeys(map(_place, path)), 1)}


def _place(hinge: Hinge) -> tuple[str, float, str]:
    return hinge.member, hinge.position, hinge.failure


def mechanism(
    canvas: Canvas, collapsed: Mechanism, path: Sequence[Hinge], essential: Sequence[Hinge], title: str
) -> None:
    frame, shape = collapsed.frame, shapes.mechanism(collapsed)
    moves = shape.largest > _STILL * canvas.size * np.abs(shape.nodes[:, 3:]).max()
    reach = min(_DEPTH * canvas.size, 0.35 * _moving_length(shape)) if moves else 0.0
    lines = frame_elastic.moved(canvas, shape, reach / shape.largest if moves else 0.0)
    index = {name: k for k, name in enumerate(frame.members)}
    broken = {index[hinge.member] for hinge in path if hinge.failure != "yield"}
    frame_model.at_rest(canvas, "at rest" if moves else "")
    whole = [line for k, line in enumerate(lines) if k not in broken]
    canvas.lines(whole, "mechanism" if moves else "", color=BLUE)
    canvas.lines([lines[k] for k in sorted(broken)], "broken member", color=RED, linestyle=(0, (2, 2.5)))

    needed, numbers = set(map(_place, essential)), _numbers([*path, *essential])
    groups = defaultdict(list)
    for place, number in numbers.items():
        member, position, failure = place
        k = index[member]
        point = _on_member(
            canvas, shape.points[k], lines[k], position if k not in broken or failure == "yield" else 0.5
        )
        groups[place not in needed, failure].append(point)
        if number <= _MOST_NUMBERS:
            canvas.label(point, str(number), INK if place in needed else GREY)
    for (redundant, failure), points in sorted(groups.items()):
        name, colour = ("plastic hinge", INK) if failure == "yield" else (failure.replace("_", " "), RED)
        canvas.marks(
            points,
            name + ",\nnot in the mechanism" * redundant,
            marker=_SYMBOLS[failure],
            markersize=(7 if len(numbers) <= _MOST_NUMBERS else 4.5) + 1.5 * (failure != "yield"),
            markerfacecolor="white" if redundant else colour,
            markeredgecolor=GREY if redundant and failure == "yield" else colour,
            markeredgewidth=0.8,
            zorder=4 if redundant else 5,
        )
    if numbers:
        first = f" (the first {_MOST_NUMBERS})" if len(numbers) > _MOST_NUMBERS else ""
        canvas.key(f"1, 2, … order of\nfailure{first}", linestyle="none")
        if canvas.is_small:
            frame_loads.draw(canvas, collapsed.values, GREEN)
    if not moves and numbers:
        title += "\nIt only twists" if collapsed.flows else "\nThe path ends before it is a mechanism"
    canvas.finish(title)


def _moving_length(shape: shapes.Shape) -> float:
    """The size of the part that moves, so that a small panel's mechanism is not drawn out of shape."""
    floor = 0.01 * shape.largest
    moving = [
        points for points, moves in zip(shape.points, shape.moves, strict=True) if np.abs(moves).max() > floor
    ]
    return float(np.ptp(np.concatenate(moving), axis=0).max())


def _on_member(canvas: Canvas, points: Array, line: Array, position: float) -> Array:
    """A hinge at an end is set in a little, to show which member of the joint it is in."""
    distances = np.linalg.norm(points[1:-1] - points[1], axis=1)
    inset = min(_INSET * canvas.size / distances[-1], 0.15)
    at = {0.0: inset, 1.0: 1 - inset}.get(position, position) * distances[-1]
    return np.array([np.interp(at, distances, part) for part in line[1:-1].T])


def pushover(
    result: FrameCollapseResult,
    collapsed: Mechanism,
    ax: Axes,
    *,
    node: str | None = None,
    freedom: str | None = None,
) -> None:
    frame = collapsed.frame
    names, freedoms = list(frame.nodes), [FREEDOMS[k] for k in (range(6) if frame.is_space else IN_PLANE)]
    allowed = np.zeros((len(names), 6), dtype=bool)
    rows = range(len(names)) if node is None else [names.index(_checks.known(node, names, "node", "node"))]
    columns = freedoms if freedom is None else [_checks.one_of(freedom, freedoms, "freedom")]
    allowed[np.ix_(rows, [FREEDOMS.index(one) for one in columns])] = True
    curve = shapes.pushover(collapsed)
    # Rotations count as the movement that they give over the longest member.
    weights = np.repeat([1.0, max(member.length for member in frame.members.values())], 3)
    onward, reached = (_significant(motion * weights) for motion in (curve.onward, curve.displacements[-1]))
    n, k = _watched(onward, reached, allowed)
    x, y = curve.displacements[:, n, k] * (reached[n, k] != 0 or node is not None), curve.load_factors

    ax.plot(x, y, color=BLUE, label="pushover")
    if onward[n, k] and x.any():
        beyond = x[-1] + np.sign(onward[n, k]) * 0.25 * np.ptp(x)
        ax.plot([x[-1], beyond], [y[-1]] * 2, color=BLUE, linestyle="--", label="mechanism")
    for kind, label, look in (
        ("yield", "hinge forms", {"marker": "o", "color": INK, "markersize": 4.5}),
        ("unload", "hinge unloads", {"marker": "v", "color": GREY, "fillstyle": "none", "zorder": 1.5}),
        ("break", "member breaks", {"marker": "X", "color": RED, "markersize": 7}),
    ):
        if corners := [corner for event, corner in curve.events if event.kind == kind]:
            ax.plot(x[corners], y[corners], linestyle="none", label=label, **look)  # type: ignore[arg-type]
    _number_events(ax, curve, x)
    ax.set(
        xlabel=f"{'Displacement' if k < 3 else 'Rotation'} {FREEDOMS[k]} of node {style.label(names[n])}",
        ylabel="Factor on the mean loads",
        ylim=(0, 1.12 * y.max() or 1),
    )
    if x[-1] < 0:
        ax.invert_xaxis()
    ax.set_title(f"Pushover: collapse at a load factor of {result.load_factor:.4g}")
    ax.grid(alpha=0.3)
    ax.legend(loc="lower right")


def _significant(motion: Array) -> Array:
    return np.where(np.abs(motion) > _STILL * np.abs(motion).max(), motion, 0.0)


def _watched(onward: Array, reached: Array, allowed: NDArray[np.bool_]) -> tuple[int, int]:
    """The freedom that has moved most, of those that the mechanism moves most. Translations come first."""
    shifts = allowed & (np.arange(6) < 3)
    for among, motion in ((shifts, onward), (allowed, onward), (shifts, reached), (allowed, reached)):
        if (sizes := np.abs(motion) * among).any():
            allowed = sizes > 0.9 * sizes.max()
            break
    n, k = divmod(int(np.where(allowed, np.abs(reached), -1).argmax()), 6)
    return n, k


def _number_events(ax: Axes, curve: shapes.Curve, x: Array) -> None:
    """With the numbers of the mechanism's picture. Events too near each other share a label."""
    failures = [(event.hinge, corner) for event, corner in curve.events if event.kind != "unload"]
    numbers, y = _numbers(hinge for hinge, _ in failures), curve.load_factors
    spots = np.column_stack([x / (np.ptp(x) or 1), y / (y.max() or 1)])
    clusters: list[tuple[int, list[int]]] = []
    for hinge, corner in failures:
        if (number := numbers.pop(_place(hinge), None)) is not None:
            if not clusters or (np.abs(spots[corner] - spots[clusters[-1][0]]) > (0.09, 0.05)).any():
                clusters.append((corner, []))
            clusters[-1][1].append(number)
    for corner, (first, *rest) in clusters:
        text = f"{first}-{rest[-1]}" if rest else str(first)
        ax.annotate(text, (x[corner], y[corner]), (-3, 5), textcoords="offset points", ha="right", fontsize=8)
