"""Reading no more of a user's file than is allowed, and writing one without ever leaving half of it."""

import contextlib
import os
import secrets
import stat
import sys
import time
from pathlib import Path

from fertsim.errors import InputError

_PAUSES_SECONDS = (0.05, 0.15, 0.3, 0.5)


def read_at_most(path: str | os.PathLike[str], largest: int, name: str = "") -> bytes:
    """No more of a file than it takes to see that it is too large. A message calls it `name`, or by its path."""
    try:
        with Path(path).open("rb") as stream:
            return stream.read(largest + 1)
    except OSError as error:
        raise InputError(f"Cannot read {name or path}: {error.strerror}.") from None


def _replace(draft: Path, target: Path) -> None:
    """Windows renames no file that a program has open, and a virus scanner opens each new one for a moment."""
    for pause in _PAUSES_SECONDS if sys.platform == "win32" else ():
        with contextlib.suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves what was there before."""
    target = Path(path)
    draft = None
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(content)  # a pipe or a device is written to, never replaced
            return
        target = target.resolve()
        draft = target.with_name(f".{secrets.token_hex(6)}.part")
        draft.write_bytes(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        _replace(draft, target)
    except OSError as error:
        if draft:
            with contextlib.suppress(OSError):
                draft.chmod(stat.S_IWRITE)  # Windows deletes no read-only file
                draft.unlink()
        in_use = sys.platform == "win32" and isinstance(error, PermissionError) and error.filename2
        advice = " If it is open in another program, close it there." if in_use else ""
        raise InputError(f"Cannot write {path}: {error.strerror}.{advice}") from None


def destination(shipped: Path, output: Path | None, *, standard: bool) -> Path:
    """Only a standard run in a source checkout replaces the shipped values. An installed copy is left alone."""
    if output is None:
        if standard and (shipped.parents[3] / "pyproject.toml").is_file():
            return shipped
        output = Path(shipped.name)
        if output.exists():
            raise InputError(f"{output} is already in this folder. To replace it, add -o {output}.")
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(f"Cannot write {output}: name a file in a folder that exists.")
    return output
