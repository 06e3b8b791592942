"""The static theorem as a linear program, from equilibrium equations that share no code with the package."""

import math
from itertools import product

import numpy as np
from numpy.polynomial import Polynomial
from scipy import sparse
from scipy.optimize import linprog

from seamargin.reliability import Distribution


class LimitAnalysis:
    """The unknowns are the load factor, then the force (x, y) and moment that node i puts on each member.

    Every member is taken as ductile, with its yield condition alone. A loaded span is checked at the ends
    of `divisions` equal parts. The members in `without` carry no more than their own span loads.
    """

    def __init__(self, frame, *, divisions=32, without=()):
        self._frame = frame = frame._definition
        self._width = len(frame.loads) + 3 * len(frame.members)  # a column for each pattern, at first
        self._balance = {name: np.zeros((3, self._width)) for name in frame.nodes}
        self._zero, self._stresses, self._places = [], [], []
        for pattern, load in enumerate(frame.loads.values()):
            for point in load.nodal:
                self._balance[point.node][:, pattern] += np.take(point.forces, [0, 1, 5])
        for index, name in enumerate(frame.members):
            self._add_member(name, len(frame.loads) + 3 * index, divisions, name in without)
        for name, node in frame.nodes.items():
            rows = zip(("ux", "uy", "rz"), self._balance[name], strict=True)
            self._zero += [row for freedom, row in rows if freedom not in node.held]
        self._zero = np.reshape(self._zero, (-1, self._width))
        self._stresses = np.reshape(self._stresses, (-1, self._width))

    def load_factor(self, values=None):
        """The collapse factor, or inf. `values` replaces means, by the names in FrameVariables.names."""
        frame, values, used = self._frame, dict(values or {}), {"constant"}

        def value(quantity, *names):
            if isinstance(quantity, str):
                quantity, names = frame.variables[quantity], [quantity]
            if not isinstance(quantity, Distribution):
                return quantity
            used.update(names)
            return next((values[name] for name in names if name in values), quantity.mean)

        def strength(name, end):
            quantity = frame.members[name].yield_stress[end]
            return value(quantity, f"{name}.yield_stress.{'ij'[end]}", f"{name}.yield_stress")

        magnitudes = np.array([value(load.magnitude, name) for name, load in frame.loads.items()])
        strengths = {(name, end): strength(name, end) for name, end in product(frame.members, range(2))}
        assert values.keys() <= used, f"unknown variables: {values.keys() - used}"
        assert min(strengths.values()) > 0

        def combined(rows):
            return np.column_stack([rows[:, : len(magnitudes)] @ magnitudes, rows[:, len(magnitudes) :]])

        use = combined(self._stresses) / np.array([strengths[place] for place in self._places])[:, None]
        zero = combined(self._zero)
        # HiGHS has absolute tolerances, so each unknown is measured by the capacity it uses.
        scale = np.abs(use).max(axis=0, initial=0)
        scale[0] = 1
        scale[scale == 0] = scale[1:].max()
        zero /= scale
        zero /= np.abs(zero[:, 1:]).max(axis=1, keepdims=True).clip(1e-300)
        result = linprog(
            -np.eye(1, len(scale))[0],
            A_ub=sparse.csr_array(use / scale),
            b_ub=np.ones(len(use)),
            A_eq=sparse.csr_array(zero),
            b_eq=np.zeros(len(zero)),
            bounds=(None, None),
            options={"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9},
        )
        assert result.status in (0, 3), result.message
        return math.inf if result.status == 3 else float(result.x[0])

    def _add_member(self, name, column, divisions, broken):
        frame = self._frame
        member = frame.members[name]
        start, end = (np.array(frame.nodes[node].position) for node in member.nodes)
        span = math.dist(start, end)
        along = (end - start) / span
        axes = np.array([along, [-along[1], along[0]]])
        loads = []
        for pattern, load in enumerate(frame.loads.values()):
            for line in (line for line in load.distributed if line.member == name):
                low, high = span * np.array(line.extent)
                ends = zip(axes @ line.at_start[:2], axes @ line.at_end[:2], strict=True)
                axial, shear = (Polynomial([a, (b - a) / (high - low)]).integ() for a, b in ends)
                loads.append((pattern, low, high, axial, shear, shear.integ()))

        def resultants(distance):
            """N, V and M that hold the piece between node i and a cut in balance."""
            rows = np.zeros((3, self._width))
            rows[:2, column : column + 2] = -axes
            rows[2, column : column + 3] = *(distance * axes[1]), -1
            for pattern, low, high, axial, shear, moment in loads:
                loaded, beyond = min(max(distance, low), high) - low, max(distance - high, 0)
                rows[:, pattern] += -axial(loaded), -shear(loaded), moment(loaded) + beyond * shear(loaded)
            return rows

        self._balance[member.nodes[0]][:, column : column + 3] -= np.eye(3)
        at_j = resultants(span)
        self._balance[member.nodes[1]] -= np.vstack([axes.T @ at_j[:2], at_j[2]])
        first, last = member.rigid_ends[0], span - member.rigid_ends[1]
        for side, distance in zip("ij", (first, last), strict=True):
            if broken or member.kind == "truss" or side in member.releases:
                self._zero.append(resultants(distance)[2])
        if broken:  # Simpson's rule is exact for the mean of N, which the lever rule makes zero
            assert all((low, high) == (0, span) for _, low, high, *_ in loads)
            self._zero.append(
                resultants(first)[0] + 4 * resultants((first + last) / 2)[0] + resultants(last)[0]
            )
            return

        section, rule = member.section, frame.interaction
        weights = np.array([1 / section.A, 0, 0])
        if member.kind == "beam":
            shear = rule.shear and rule.shear * math.sqrt(3) / section.shear_area
            weights = np.array([rule.axial / section.A, shear, rule.bending and rule.bending / section.Zp])
        signed = np.array(list(product(*({weight, -weight} for weight in weights))))
        for share in np.linspace(0, 1, divisions + 1 if loads else 2):
            stresses = list(signed @ resultants(first + share * (last - first)))
            for side in {int(share > 0.5), int(share >= 0.5)}:
                self._stresses += stresses
                self._places += [(name, side)] * len(stresses)


def limit_load_factor(frame, values=None, **options):
    return LimitAnalysis(frame, **options).load_factor(values)
