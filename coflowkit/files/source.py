"""Bytes to text: the one place that deals with encodings and line ends."""

import codecs
import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from charset_normalizer import from_bytes

from ..model.errors import FileError, quote, warn
from . import limits

StrPath = str | os.PathLike[str]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp950", "cp949"]


@dataclass
class Source:
    """A file's name and contents, from disk or from an upload."""

    name: str
    data: bytes
    encoding: str | None = None

    def __post_init__(self) -> None:
        limits.at_most(len(self.data), limits.BYTES, "bytes", self.name)

    @cached_property
    def text(self) -> str:
        """The contents with plain line ends and no byte-order mark."""
        encoding = self._marked() or self.encoding or self._declared()
        try:
            text = self.data.decode(encoding or "utf-8")
        except LookupError:
            raise FileError(f"{self.name}: there is no encoding {quote(encoding)}.") from None
        except UnicodeError as error:
            if encoding:
                line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
                raise FileError(
                    f"{self.name}, line {line}: this is not {encoding} text. "
                    "The file may be damaged or cut short."
                ) from None
            text = self._legacy()
        if "\0" in text:
            raise FileError(f"{self.name} is not a text file or an .xlsx workbook.")
        text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n")
        if not text.strip():
            raise FileError(f"{self.name} is empty.")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def _marked(self) -> str | None:
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        head = self.data[:400]  # UTF-16 without a mark: Latin text has a zero in every other byte
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 5 and min(even, odd) < len(head) / 20:
            return "utf-16-be" if even > odd else "utf-16-le"
        return None

    def _declared(self) -> str | None:
        found = re.match(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w-]+)""", self.data)
        return found[1].decode() if found and not found[1].lower().startswith(b"utf") else None

    def _legacy(self) -> str:
        """A code page cannot be known from the bytes, so say which was taken and what it gave."""
        encoding: str | None = "cp1252"
        if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", self.data):  # not Western European
            # Only the words in question: headers and numbers look the same in every code page.
            words = b" ".join(
                re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][@-\xff]*", self.data[: 1 << 20])
            )
            latin = not re.search(rb"[\x80-\xff]{5}", words)
            guess = from_bytes(words, cp_isolation=["cp1250"] * latin + _OTHER_PAGES).best()
            encoding = guess.encoding if guess else None
        try:
            text = self.data.decode(encoding or "utf-8")
        except UnicodeError:
            raise FileError(
                f"{self.name} is not UTF-8, and its code page is unclear. "
                "Save it as UTF-8, or name it with encoding=, such as encoding='cp1251'."
            ) from None
        if "\0" not in text and (odd := re.search(r"[^\x00-\x7f]\w{0,12}", text)):
            line = text.count("\n", 0, odd.start()) + 1
            word = re.split(r"\W", text[max(0, odd.start() - 12) : odd.start()])[-1] + odd[0]
            warn(
                f"{self.name} is not UTF-8. It was read as {encoding}, which gives {quote(word)} "
                f"on line {line}. If that is wrong, save it as UTF-8 or give encoding=."
            )
        return text


def read_source(path: StrPath, encoding: str | None = None) -> Source:
    """A file from disk."""
    try:
        file = Path(path).expanduser()
        limits.at_most(file.stat().st_size, limits.BYTES, "bytes", str(path))
        with file.open("rb") as stream:
            return Source(file.name, stream.read(limits.BYTES + 1), encoding)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or "this is not a file's name"
        raise FileError(f"Cannot read {quote(str(path))}: {reason}.") from None
