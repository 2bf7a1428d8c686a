"""Writes a file or a folder of results whole or not at all."""

import contextlib
import os
import uuid
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from jitney import _native
from jitney._errors import FileError
from jitney._tables import PathLike

SUMMARY = "summary.json"


def replace(path: Path, text: str) -> None:
    draft = path.parent / f".jitney-{uuid.uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("x", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise FileError(f"{path}: it could not be written: {error.strerror}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def pack(folder: PathLike) -> dict[str, bytes]:
    """The files that jitney wrote into a folder of its own, compressed, by name."""
    files = sorted(file for file in Path(folder).iterdir() if not file.name.startswith("."))
    return {file.name: zlib.compress(file.read_bytes(), 1) for file in files}


def unpack(packed: Mapping[str, bytes], folder: PathLike, inputs: Sequence[PathLike]) -> None:
    """Writes packed results as the command would: the summary last, and never over one of the `inputs`."""
    names = sorted(packed, key=lambda name: name == SUMMARY)
    _native.write_files(folder, inputs, [(name, zlib.decompress(packed[name])) for name in names])
