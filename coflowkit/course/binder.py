"""The mybinder.org link for one's own copy of the repository."""

import re
import subprocess
from urllib.parse import quote as escape

from ..model.errors import CoflowError, quote
from .launch import START_PAGE

_REMOTE = re.compile(
    r"(?:(?:https?|ssh|git)://)?(?:[^@/]+@)?([\w-]+(?:\.[\w-]+)+)(:\d+(?=/))?[:/]+(.+?)(?:\.git)?/?"
)


def _git(*arguments: str) -> str:
    try:
        return subprocess.run(
            ["git", *arguments], capture_output=True, text=True, check=False
        ).stdout.strip()
    except OSError:
        raise CoflowError("This needs git, which was not found.") from None


def binder_text(remote: str, ref: str | None) -> str:
    """Links to the lessons and the studio, and a badge. A password in the address is left out."""
    if not (address := _git("remote", "get-url", "--", remote)):
        raise CoflowError(
            f"There is no git remote {quote(remote)} here. Push your copy to a public host, and "
            "run this in its folder."
        )
    if not (found := _REMOTE.fullmatch(address)):
        raise CoflowError(
            f"The remote {quote(remote)} is not on a public host, so Binder cannot reach it."
        )
    host, port, path = found.groups()
    port = port if port and address.startswith("http") else ""
    known = {"github.com": f"gh/{path}", "gitlab.com": f"gl/{escape(path, safe='')}"}
    where = known.get(host, f"git/{escape(f'https://{host}{port}/{path}.git', safe='')}")
    ref = ref or _git("branch", "--show-current") or "HEAD"
    base = f"https://mybinder.org/v2/{where}/{escape(ref, safe='')}?urlpath="
    lab = base + escape(f"lab/tree/notebooks/{START_PAGE}", safe="")
    return (
        f"Lessons: {lab}\n"
        f"Studio:  {base}{escape('voila/render/notebooks/studio.ipynb', safe='')}\n"
        f"Badge:   [![Open in Binder](https://mybinder.org/badge_logo.svg)]({lab})"
    )
