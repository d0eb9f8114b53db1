"""The JavaScript and CSS in ``static/``, as the single strings that a widget needs."""

import re
from functools import cache
from pathlib import Path

STATIC = Path(__file__).with_name("static")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./([\w-]+\.js)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:function|const|class) (\w+))", re.MULTILINE)


@cache
def script(entry: str) -> str:
    """An ES module with the modules that it imports inlined, each in a scope of its own.

    A widget's script has no address to resolve imports against. Modules may use named imports of
    their neighbours, and ``export`` before a declaration.
    """
    inlined: dict[str, str] = {}

    def linked(name: str) -> str:
        source = (STATIC / name).read_text(encoding="utf-8")
        for _, needed in _IMPORT.findall(source):
            if needed not in inlined:
                body = linked(needed)
                exported = ", ".join(_EXPORT.findall(body))
                scope = f"(() => {{\n{_EXPORT.sub('', body)}return {{ {exported} }};\n}})()"
                inlined[needed] = f'modules["{needed}"] = {scope};\n'
        return _IMPORT.sub(r'const \1 = modules["\2"];', source)

    main = linked(entry)
    return "const modules = {};\n" + "".join(inlined.values()) + main


@cache
def styles(*names: str) -> str:
    """The shared style sheet, and these after it."""
    return "\n".join((STATIC / name).read_text(encoding="utf-8") for name in ("base.css", *names))
