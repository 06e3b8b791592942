import pytest

from seamargin.errors import AnalysisError, InputError, SeamarginError


@pytest.mark.parametrize(("error", "builtin"), [(InputError, ValueError), (AnalysisError, RuntimeError)])
def test_errors_are_caught_as_ours_and_as_builtins(error, builtin):
    assert issubclass(error, SeamarginError)
    assert issubclass(error, builtin)
