"""A table with a row a student, as a form tool exports it. The key is such a table too."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ....files.sheets import HEADER_WITHIN, Row, Sheet, text_sheet
from ....files.source import Source
from ....files.workbooks import workbook_sheets
from ....model.errors import FileError, quote
from .variants import QUESTIONS

NOTES = "what was wrong"
# A column means the first of these that its heading starts with.
_HEADINGS = {
    "": r".*\[(score|feedback)\]$",  # a quiz tool's own marks
    "explanation": r"((question|q) ?6\W*)?expla",
    **{name: rf"(question|q|answer|response)?[ _]?{name[-1]}($|[^\w])" for name in QUESTIONS},
    "variant": r"(your |which |homework )?variant",
    "name": r"(what is )?(your )?(full|student|first|last|given|family|sur)?[ _]?name ?\d?\b",
    "email": r"e-?mail|username",
}


def _columns(header: list[Any]) -> dict[str, list[int]]:
    found = defaultdict(list)
    for k, cell in enumerate(header):
        meanings = (m for m, form in _HEADINGS.items() if re.match(form, str(cell).lower()))
        found[next(meanings, "")].append(k)
    return found


def _header(rows: list[Row]) -> int | None:
    """The first row with a variant and a question among its headings."""
    heads = (set(_columns(cells)) for _, cells in rows[:HEADER_WITHIN])
    return next((k for k, h in enumerate(heads) if "variant" in h and h & {*QUESTIONS}), None)


def _sheets(source: Source) -> list[Sheet]:
    if source.is_workbook:
        return [sheet for sheet in workbook_sheets(source) if not sheet.hidden]
    return [text_sheet(source, lambda rows: _header(rows) is not None)]


def _check(header: list[Any], sheet: Sheet, named: bool) -> None:
    columns = _columns(header)
    if NOTES in header:
        raise FileError(f"{sheet.name} holds grades, not answers.")
    if named and not (columns["name"] or columns["email"]):
        raise FileError(f"{sheet.name} has no column 'name'.")
    for meaning in ("variant", *QUESTIONS):
        if not columns[meaning]:
            raise FileError(f"{sheet.name} has no column '{meaning}'.")
        if len(columns[meaning]) > 1:
            both = " and ".join(quote(header[k]) for k in columns[meaning])
            raise FileError(f"{sheet.name}: {both} could each be '{meaning}'. Rename all but one.")


def table_rows(source: Source, named: bool = True) -> Iterator[tuple[str, dict[str, str] | None]]:
    """Each row's place, and its texts by their meaning; None for a row with too many cells."""
    found = [(s, start) for s in _sheets(source) if (start := _header(s.rows)) is not None]
    if not found:
        wanted = "name, " * named + "variant, and question 1 to question 6"
        raise FileError(f"{source.name} has no header row with the columns {wanted}.")
    for sheet, start in found:
        (_, header), *rows = sheet.rows[start:]
        _check(header, sheet, named)
        for number, cells in rows:
            texts = {k: str(cell) for k, cell in enumerate(cells) if cell is not None}
            row = {
                meaning: " ".join(dict.fromkeys(texts[k] for k in places if k in texts))
                for meaning, places in _columns(header).items()
            }
            yield f"{sheet.name}, row {number}", row if len(cells) <= len(header) else None
