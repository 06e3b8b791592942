"""The studies that ship with the package, for the command line. Each TOML file here is one."""

import os
import tempfile
import tomllib
from pathlib import Path

from seamargin import _checks
from seamargin.errors import InputError

__all__: list[str] = []


def _files() -> dict[str, Path]:
    return dict(sorted((file.stem, file) for file in Path(__file__).parent.glob("*.toml")))


def titles() -> dict[str, str]:
    return {name: tomllib.loads(file.read_text("utf-8"))["title"] for name, file in _files().items()}


def path(name: str) -> Path:
    files = _files()
    return files[_checks.one_of(name, files, "the example")]


def save(name: str) -> Path:
    """Copies an example into the working directory: whole or not at all, and never over another file."""
    source = path(name)
    target = Path(source.name)
    try:
        with tempfile.TemporaryDirectory(prefix=".seamargin-", dir=".") as folder:
            draft = Path(folder, source.name)
            draft.write_bytes(source.read_bytes())
            _publish(draft, target)
    except FileExistsError:
        raise InputError(f"{target} already exists; move it away or save in another directory") from None
    except OSError as error:
        raise InputError(f"cannot write {target} here: {error.strerror}") from None
    return target


def _publish(draft: Path, target: Path) -> None:
    try:
        os.link(draft, target)
    except OSError:
        # Some file systems have no hard links. Claiming the name first still spares an existing file.
        target.touch(exist_ok=False)
        try:
            draft.replace(target)
        except BaseException:
            target.unlink()
            raise
