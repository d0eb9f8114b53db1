"""Text that is not UTF-8. The bytes cannot prove a code page, so we say which we took, or ask."""

import re
from contextlib import suppress

from charset_normalizer import from_bytes

from ..model.errors import FileError, quote, warn

_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp950", "euc_kr"]
_LATIN_PAGES = ["cp1252", "cp1250"]
# In cp1252, what Western European text lacks: most signs, and long runs of accents.
_NOT_WESTERN = re.compile(
    rb"[\x81\x83\x86-\x89\x8d\x8f\x90\x9d\x9f\xa2-\xa6\xb1\xb3\xb9\xbc-\xbe]|[\x80-\xff]{3}"
)
_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][@-\xff]*")
_SAMPLE = 1 << 20


def _candidates(words: bytes) -> list[str]:
    """The code pages in which the words look most like a language."""
    if not _NOT_WESTERN.search(words):
        return ["cp1252"]
    latin = not re.search(rb"[\x80-\xff]{4}", words)
    enough = (words + b" ") * (1 + 200 // len(words))  # it ignores the letters of a short text
    found = list(from_bytes(enough, cp_isolation=_LATIN_PAGES * latin + _OTHER_PAGES))
    tied = [match.encoding for match in found if match.chaos <= found[0].chaos]
    return tied[:1] if found and found[0].coherence and not latin else tied


def decode_legacy(data: bytes, name: str) -> str:
    """The text, with a warning; or an error if it could be read in several ways."""
    sample = data[:_SAMPLE].decode(errors="replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", sample)) > 2 * sample.count("\ufffd"):
        line = data.decode(errors="replace").partition("\ufffd")[0].count("\n") + 1
        raise FileError(f"{name}, line {line}: the file is UTF-8 but for a damaged character here.")
    # Only the words in question: headers and numbers look the same in every code page.
    first = next(_WORD.finditer(data))
    line = data.count(b"\n", 0, first.start()) + 1
    pages = _candidates(b" ".join(_WORD.findall(data, first.start(), first.start() + _SAMPLE)))
    readings = [f"{quote(first[0].decode(page, 'replace'))} in {page}" for page in pages]
    with suppress(UnicodeError):
        if len(pages) == 1:
            text = data.decode(pages[0])
            warn(
                f"{name} is not UTF-8. Line {line} was read as {readings[0]}. "
                "If that is wrong, save it as UTF-8 or give encoding=."
            )
            return text
    could = f": it could be {' or '.join(readings[:4])}" if len(pages) > 1 else ""
    raise FileError(
        f"{name}, line {line}: this is not UTF-8, and the code page is unclear{could}. "
        "Save it as UTF-8, or name the code page with encoding=."
    )
