"""The mybinder.org link for one's own copy of the repository."""

import ipaddress
import os
import re
import shlex
import subprocess
from contextlib import suppress
from urllib.parse import quote as escape

from ..model.errors import CoflowError, quote
from .launch import START_PAGE

_URL = re.compile(r"(https?|git|(?:git\+)?ssh)://(?:[^/]*@)?([^/:]+)(:\d+)?/+(.+?)(?:\.git)?/*")
_SHORT_SSH = re.compile(r"(?:[^/]*@)?([^/:]{2,}):(?!//)/?(.+?)(?:\.git)?/*")
# Names that the large hosts have besides their own, mostly for ssh through port 443.
_OTHER_NAME = re.compile(r"^(?:ssh|altssh|www)\.(?=(?:github\.com|gitlab\.com|bitbucket\.org)$)")
_PUBLIC_NAME = re.compile(r"(?:[\w-]+\.)+(?!(?:local|localhost|internal|lan)$)(?:[a-z]+|xn--.+)")


def _output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()


def _git(*arguments: str) -> str:
    try:
        return _output("git", *arguments)
    except OSError:
        raise CoflowError("This needs git, which was not found.") from None


def _behind_alias(host: str) -> str:
    """The host that git's ssh would really use. ``ssh -G`` only reads its settings."""
    ssh = os.environ.get("GIT_SSH_COMMAND") or _git("config", "core.sshCommand") or "ssh"
    with suppress(OSError, ValueError):
        settings = _output(*map(os.path.expanduser, shlex.split(ssh)), "-G", "--", host)
        if found := re.search(r"^hostname (\S+)$", settings, re.MULTILINE):
            return found[1]
    return host


def _is_public(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_global
    except ValueError:
        return bool(_PUBLIC_NAME.fullmatch(host))


def _repository(remote: str) -> str:
    """A remote as Binder names it. A password in its address is left out."""
    if not (address := _git("remote", "get-url", "--", remote)):
        raise CoflowError(
            f"There is no git remote {quote(remote)} here. Push your copy to a public host, and "
            "run this in its folder."
        )
    scheme = host = port = path = ""
    if found := _URL.fullmatch(address):
        scheme, host, port, path = found.groups("")
    elif found := _SHORT_SSH.fullmatch(address):
        scheme, (host, path) = "ssh", found.groups()
    if scheme.endswith("ssh") and host not in ("github.com", "gitlab.com"):
        host = _behind_alias(host)
    host = _OTHER_NAME.sub("", host.lower())
    if not _is_public(host):
        place = quote(host) if host else "a local path"
        raise CoflowError(
            f"The remote {quote(remote)} is at {place}, which is neither a public host nor an ssh "
            "alias of one, so Binder cannot reach it. Name another with --remote."
        )
    web = f"{scheme}://{host}{port}" if scheme.startswith("http") else f"https://{host}"
    known = {"github.com": f"gh/{path}", "gitlab.com": f"gl/{escape(path, safe='')}"}
    return known.get(host, f"git/{escape(f'{web}/{path}.git', safe='')}")


def binder_text(remote: str, ref: str | None) -> str:
    """Links to the walkthrough, the lessons and the studio, and a badge."""
    where = _repository(remote)
    ref = ref or _git("branch", "--show-current") or "HEAD"
    base = f"https://mybinder.org/v2/{where}/{escape(ref, safe='')}?urlpath="
    lab = base + escape(f"lab/tree/notebooks/{START_PAGE}", safe="")
    return (
        f"Walkthrough: {base}{escape('voila/render/notebooks/walkthrough.ipynb', safe='')}\n"
        f"Lessons:     {lab}\n"
        f"Studio:      {base}{escape('voila/render/notebooks/studio.ipynb', safe='')}\n"
        f"Badge:       [![Open in Binder](https://mybinder.org/badge_logo.svg)]({lab})"
    )
