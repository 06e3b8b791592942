"""A pytest plugin for `make sanitize`: it puts the instrumented core in place of the installed one."""

import importlib.util
import sys
from pathlib import Path

import seamargin

(_library,) = (Path(__file__).parent.parent / "build" / "sanitize").glob("_core.*.so")
assert "seamargin._core" not in sys.modules, "the ordinary core was loaded first"
_spec = importlib.util.spec_from_file_location("seamargin._core", _library)
seamargin._core = sys.modules[_spec.name] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(seamargin._core)
