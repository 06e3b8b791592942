"""One look for every picture."""

from contextlib import AbstractContextManager

import matplotlib

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
INK, GREY, FAINT = "#222222", "#777777", "#cccccc"
SERIES = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)


def context() -> AbstractContextManager[None]:
    # A name with dollar signs or backslashes is text, not mathematics.
    return matplotlib.rc_context({"text.parse_math": False, "text.usetex": False, "font.size": 9})
