"""The 26 problems of TNO's black-box reliability challenge, as openturns/otbenchmark lists them.

Each is a limit state, its variables and its probability of failure. The probabilities are recomputed, in
closed form or by quadrature, except those marked as sampled, which have a c.o.v. under 0.3%.
"""

import numpy as np

from seamargin import Exponential, Gumbel, Lognormal, Normal, Uniform


def numbered(*distributions):
    return {f"x{k}": distribution for k, distribution in enumerate(distributions, 1)}


def normals(*moments):
    return numbered(*(Normal(mean, std=std) for mean, std in moments))


def standard(count):
    return normals(*[(0, 1)] * count)


def total(first, last, power=""):
    return "(" + " + ".join(f"x{k}{power}" for k in range(first, last + 1)) + ")"


def rp77(x1, x2, x3):
    return np.where(x3 <= 5, x1 - x2 - x3, x3 - x2)


def rp110(x1, x2):
    return np.minimum(np.where(x1 <= 3.5, 0.85 - x1 / 10, 4 - x1), np.where(x2 <= 2, 2.3 - x2, 0.5 - x2 / 10))


PROBLEMS = {
    "RP8": (
        "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6",
        numbered(*(Lognormal(120, std=12) for _ in range(4)), Lognormal(50, std=10), Lognormal(40, std=8)),
        7.895e-4,  # sampled
    ),
    "RP14": (
        "x1 - 32/(pi*x2**3)*sqrt((x3*x4/4)**2 + x5**2)",
        numbered(
            Uniform(lower=70, upper=80),
            Normal(39, std=0.1),
            Gumbel(1500, std=350),
            Normal(400, std=0.1),
            Normal(250_000, std=35_000),
        ),
        7.708e-4,  # sampled
    ),
    "RP22": ("2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)**2", standard(2), 4.207e-3),
    "RP24": ("2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)**4", normals((10, 3), (10, 3)), 2.860e-3),
    "RP25": ("max(x1**2 - 8*x2 + 16, 32 - 16*x1 + x2)", standard(2), 4.149e-5),
    "RP28": ("x1*x2 - 146.14", normals((78_064, 11_710), (0.0104, 0.00156)), 1.453e-7),
    "RP31": ("2 - x2 + 256*x1**4", standard(2), 3.227e-3),
    "RP33": ("min(3*sqrt(3) - x1 - x2 - x3, 3 - x3)", standard(3), 2.576e-3),
    "RP35": ("min(2 - x2 + exp(-0.1*x1**2) + (0.2*x1)**4, 4.5 - x1*x2)", standard(2), 3.479e-3),
    "RP38": (
        "155900 - x1*(x2/x3)**3/2*(x4**2 - 4*x5*x6*x7**2 + x4*(x6 + 4*x5 + 2*x6*x7))"
        " / (x4*x5*(x4 + x6 + 2*x6*x7))",
        numbered(*(Normal(mean, cov=0.1) for mean in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036))),
        8.056e-3,  # sampled
    ),
    "RP53": ("2 + sin(2.5*x1) - (x1**2 + 4)*(x2 - 1)/20", normals((1.5, 1), (2.5, 1)), 3.132e-2),
    "RP54": (f"{total(1, 20)} - 8.951", numbered(*(Exponential(1) for _ in range(20))), 9.906e-4),
    "RP55": (
        "min(0.2 + 0.6*(x1 - x2)**4 - abs(x1 - x2)/sqrt(2), 5/sqrt(2) - 2.2 - abs(x1 - x2))",
        numbered(Uniform(lower=-1, upper=1), Uniform(lower=-1, upper=1)),
        5.600e-1,
    ),
    "RP57": (
        "min(max(3 - x1**2 + x2**3, 2 - x1 - 8*x2), (x1 + 3)**2 + (x2 + 3)**2 - 4)",
        standard(2),
        2.824e-2,
    ),
    "RP60": (
        "min(x1 - x5, max(min(x2, x3, x4) - x5/2, x4 - x5, min(x2, x3) - x5))",
        numbered(*(Lognormal(mean, cov=0.1) for mean in (2200, 2100, 2300, 2000)), Lognormal(1200, std=480)),
        4.483e-2,  # sampled
    ),
    "RP63": (f"0.1*{total(2, 100, '**2')} - 4.5 - x1", standard(100), 3.769e-4),
    "RP75": ("3 - x1*x2", standard(2), 9.819e-3),
    "RP77": (rp77, normals((10, 0.5), (0, 1), (4, 1)), 2.691e-7),
    "RP89": ("min(8 - x1**2 - x2, 6 - x1/5 - x2)", standard(2), 5.471e-3),
    "RP91": (
        "min(0.847 + 0.96*x2 + 0.986*x3 - 0.216*x4 + 0.077*x2**2 + 0.11*x3**2 + 7/378*x4**2 - x2*x3"
        " - 0.106*x2*x4 - 0.11*x3*x4, 84000*x1/max(sqrt(x3**2 + x4**2 - x3*x4 + 3*x5**2), abs(x4)) - 1)",
        normals((0.07433, 0.005), (0.1, 0.01), (13, 60), (4751, 48), (-684, 11)),
        7.002e-4,  # sampled
    ),
    "RP107": (f"5*sqrt(10) - {total(1, 10)}", standard(10), 2.867e-7),
    "RP110": (rp110, standard(2), 3.196e-5),
    "RP111": ("12.5 - abs(x1*x2)", standard(2), 8.035e-7),
    "R-S": ("x1 - x2", normals((4, 1), (2, 1)), 7.865e-2),
    "Axial beam": ("x1 - x2/(100*pi)", numbered(Lognormal(300, std=30), Normal(75_000, std=5000)), 2.920e-2),
    "Four-branch": (
        "min(3 + 0.1*(x1 - x2)**2 - abs(x1 + x2)/sqrt(2), 7/sqrt(2) - abs(x1 - x2))",
        standard(2),
        2.223e-3,
    ),
}
