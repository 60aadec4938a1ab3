"""Reading users' files in whatever encoding they come, gzipped or not, and writing files atomically."""

import codecs
import gzip
import io
import os
import re
import secrets
import stat
import sys
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

from symsos.errors import InputError

PathLike = str | os.PathLike[str]

_GZIP_START = b"\x1f\x8b"
_MAX_UNPACKED_MEGABYTES = 256  # gzip packs up to a thousandfold, so a small file could fill the memory
_OWN_DESCRIPTOR = re.compile(r"/dev/stdin|/(?:dev|proc/self)/fd/([0-9]+)")

_caller: int | None = None


def use_descriptors_of(process: int) -> None:
    """Let paths such as /dev/stdin and /dev/fd/63 mean what they do in the process that we work for."""
    global _caller
    _caller = process


def _located(path: PathLike) -> PathLike:
    descriptor = _caller and _OWN_DESCRIPTOR.fullmatch(os.fspath(path))
    return f"/proc/{_caller}/fd/{descriptor[1] or 0}" if descriptor else path


def read_text(path: PathLike) -> str:
    try:
        return _decode(_read_bytes(path))
    except UnicodeDecodeError:
        raise InputError(f"{os.fspath(path)} is not a text file; save it as UTF-8") from None


def read_standard_input() -> str:
    if sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    try:
        return _decode(sys.stdin.buffer.read())
    except OSError as error:
        raise InputError(f"cannot read standard input: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError("standard input is not text; send it as UTF-8") from None


def read_lines(path: PathLike, warn: Callable[[str], None] | None = None) -> list[str]:
    """Each line is decoded alone, so that one stray byte cannot change how the others read.

    No file says which code page it is in, so `warn` is told if one had to be guessed.
    """
    data = _read_bytes(path)
    if encoding := _wide_encoding(data):
        data = data.decode(encoding, "replace").encode()
    lines = data.splitlines()
    guessed = next((number for number, line in enumerate(lines, 1) if not _is_utf_8(line)), None)
    if warn is not None and guessed is not None:
        warn(f"{os.fspath(path)}, line {guessed}, is not UTF-8; such lines are read as Windows-1252")
    return [_decode_narrow(line, "replace") for line in lines]


def _read_bytes(path: PathLike) -> bytes:
    try:
        data = Path(_located(path)).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
    return _unpacked(data, os.fspath(path)) if data.startswith(_GZIP_START) else data


def _unpacked(packed: bytes, name: str) -> bytes:
    limit = _MAX_UNPACKED_MEGABYTES * 10**6
    try:
        with gzip.open(io.BytesIO(packed)) as file:
            data = file.read(limit + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name} is a damaged gzip file: {error}") from None
    if len(data) > limit:
        raise InputError(f"{name} unpacks to more than {_MAX_UNPACKED_MEGABYTES} MB; unpack it first, with gunzip")
    return data


def _decode(data: bytes) -> str:
    encoding = _wide_encoding(data)
    return data.decode(encoding) if encoding else _decode_narrow(data, "strict")


def _wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return None if 0 not in data[:2] else "utf-16-be" if data[0] == 0 else "utf-16-le"


def _decode_narrow(data: bytes, errors: str) -> str:
    return data.decode("utf-8-sig") if _is_utf_8(data) else data.decode("cp1252", errors)


def _is_utf_8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def check_writable(path: PathLike) -> None:
    """Refuse a destination before the work that would be lost."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {target}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: the folder {target.parent} does not exist")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {target}: permission denied")


def check_apart(outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | int | None] = ()) -> None:
    """Refuse an output that is an input or another output, under any name. An input can be a descriptor."""
    taken = {_identity(source): ("input", source) for source in inputs if source is not None}
    for output in (output for output in outputs if output is not None):
        if (identity := _identity(output)) is not None and identity in taken:
            role, other = taken[identity]
            name = "standard input" if isinstance(other, int) else f"the {role} {os.fspath(other)}"
            raise InputError(f"cannot write {os.fspath(output)}: that would overwrite {name}; choose another path")
        taken[identity] = "other output", output


def _identity(path: PathLike | int) -> object:
    """Equal for all names of one file. None for a pipe or a device, where writing destroys nothing."""
    try:
        status = os.stat(path)
    except OSError:
        if isinstance(path, int):
            return None
        real = os.path.realpath(path)  # where `write_text` would write
        return _identity(real) if os.path.exists(real) else os.path.normcase(real)
    except ValueError:  # no file can have this name
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def write_text(path: PathLike, text: str) -> None:
    """Replace the file whole or not at all."""
    target = Path(_located(path))
    try:
        if os.path.exists(target) and not os.path.isfile(target):
            target.write_text(text, encoding="utf-8")  # a pipe or a device must not be replaced
            return
        target = Path(os.path.realpath(target))
        draft = target.with_name(f".symsos-{secrets.token_hex(6)}.tmp")
        try:
            _write_through(draft, "x", text)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def remove_drafts(folder: Path) -> None:
    """Those that a killed process left behind."""
    for draft in folder.glob(".symsos-*.tmp"):
        draft.unlink(missing_ok=True)


def append_text(path: PathLike, text: str) -> None:
    try:
        _write_through(Path(path), "a", text)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def _write_through(path: Path, mode: str, text: str) -> None:
    with path.open(mode, encoding="utf-8", newline="\n") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
