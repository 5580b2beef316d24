"""The one place where files that people type are decoded."""

import codecs
from contextlib import suppress
from pathlib import Path

from partproof.core.errors import InputError

LARGEST_TEXT_FILE = 5_000_000  # bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def shown(path: Path) -> str:
    """A path as messages show it: relative to the working folder where it lies inside it."""
    whole = path.absolute()
    return str(whole.relative_to(Path.cwd()) if whole.is_relative_to(Path.cwd()) else whole)


def read_text(path: Path) -> str:
    """The file's text with plain line ends, whichever way an editor saved it."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_TEXT_FILE + 1)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror})", file=shown(path), remedy="Check the path.") from None
    if len(data) > LARGEST_TEXT_FILE:
        raise InputError(
            f"is larger than the limit of {LARGEST_TEXT_FILE / 1e6:g} MB",
            file=shown(path),
            remedy="Check that this is the right file.",
        )
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        raise InputError("is not readable text", file=shown(path), remedy="Save it as UTF-8.") from None
    if "\0" in text:
        line = text.partition("\0")[0].count("\n") + 1
        raise InputError("holds a zero byte", file=shown(path), line=line, remedy="Check that line, and save it again.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if data.count(0) > len(data) // 10:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    # Line by line, so that one line pasted in from another encoding does not garble the rest.
    return "".join(map(_decode_line, data.splitlines(keepends=True)))


def _decode_line(line: bytes) -> str:
    # Both code pages agree on digits, ° and µ, so a wrong choice cannot change a value.
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            return line.decode(encoding)
    return line.decode("cp1250")
