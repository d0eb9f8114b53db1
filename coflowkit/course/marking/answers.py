"""Read a student's answer in any of the forms that people write."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from ...model.errors import CoflowError, quote, suggest
from ...model.values import finite

_NUMBER = re.compile(r"(?:\S+\s*=\s*)?([-+]?[\d.,]+(?:e[-+]?\d+)?(?:\s*/\s*\d+)?)\s*(%?)[^\d]*")


class Wrong(CoflowError):
    """What is wrong with an answer, without the right one."""


def number(answer: Any, what: str = "Your answer", percent: bool = False) -> float:
    """A number, text such as "1/5", "25%" or "4 slots", or a list or array of one number."""
    if isinstance(answer, str):
        text = unicodedata.normalize("NFKC", answer).replace("⁄", "/").strip().lower()
        text = re.sub(r"^[1-9]\d{0,2}([, ]\d{3})+\b", lambda m: re.sub("[, ]", "", m[0]), text)
        with suppress(ValueError, ZeroDivisionError):
            if found := _NUMBER.fullmatch(text):
                value = Fraction(found[1].replace(",", ".").replace(" ", ""))
                answer = value / 100 if found[2] and not percent else value
    elif isinstance(answer, np.ndarray) and answer.size == 1:
        answer = answer.item()
    elif isinstance(answer, list | tuple) and len(answer) == 1:
        return number(answer[0], what, percent)
    return finite(answer, what)


def items(answer: Any, what: str) -> list[Any]:
    """A list, tuple, array, range or generator, or text with its items parted in some way."""
    if isinstance(answer, str):
        return re.findall(r"[^\s,;<>→–()\[\]'\"-]+", answer)
    if isinstance(answer, Mapping) or not isinstance(answer, Iterable):
        raise Wrong(f"Give {what}, not {quote(answer)}.")
    return list(answer)


def name(answer: Any, known: Iterable[str], what: str) -> str:
    """One of some names, in any case, or the record that has it."""
    names = {known_name.casefold(): known_name for known_name in known}
    text = str(getattr(answer, "name", answer)).replace(" ", "").casefold()
    if text not in names:
        raise Wrong(f"There is no {what} {quote(answer)}. {suggest(text, names.values())}")
    return names[text]
