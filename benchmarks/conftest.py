import os

# Before NumPy loads. The ratios compare one thread with one thread, and BLAS threads slow small solves.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

import table
from measure import ROWS, SIZES


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    first = len(ROWS)
    try:
        outcome = yield
    except BaseException:
        del ROWS[first:]  # The time of a wrong answer means nothing.
        raise
    if missed := [row.work for row in ROWS[first:] if row.met is False]:
        pytest.fail(f"{table.MISSED}: {'; '.join(missed)}", pytrace=False)
    return outcome


def pytest_unconfigure(config):
    """Later than pytest's own summary, so that the tables come last."""
    terminal = config.pluginmanager.get_plugin("terminalreporter")
    if terminal is None or config.option.collectonly or config.option.help:
        return
    lines = ["", *table.lines(ROWS, SIZES)]
    for report in terminal.stats.get("skipped", []):
        lines.append(f"{report.nodeid}: {report.longrepr[2]}")
    for report in (*terminal.stats.get("failed", []), *terminal.stats.get("error", [])):
        if not report.longreprtext.startswith(table.MISSED):
            lines.append(f"{report.nodeid}: FAILED, so it has no row; the cause is above")
    terminal.write_line("\n".join(lines))
