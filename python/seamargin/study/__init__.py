"""Study files: a model and its analysis as TOML, JSON or a dict."""

from seamargin.study.runner import run

__all__ = ["run"]
