"""The folder in which findings are saved."""

import os
from pathlib import Path

from vchc_ref.core.support.errors import InputError, printable


def check_folder(folder: str | os.PathLike[str]) -> None:
    """Refuse, before any work is done, a folder that cannot be made. It is made only for a finding."""
    path = Path(folder).absolute()
    nearest = next(parent for parent in (path, *path.parents) if os.path.lexists(parent))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        cause = "may not be written to" if nearest.is_dir() else "is not a folder"
        raise InputError(printable(f"cannot save in {folder}: {nearest} {cause}"))


def made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(printable(f"cannot save in {folder}: {error.strerror}")) from error
    return folder
