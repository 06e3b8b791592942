"""One study, run for every combination of the values in its [sweep] table."""

from seamargin.study.sweep.results import SweepResult, SweepRun

__all__ = ["SweepResult", "SweepRun"]
