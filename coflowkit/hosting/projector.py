"""The server behind ``coflowkit present``: Voilà, closed to all that the page does not need.

By itself Voilà answers to any host name, which lets a web page reach it by rebinding its own name,
and it serves every image under the notebook's folder, with or without the token.
"""

import ipaddress
import re
import socket
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import nbformat
from jupyter_server.auth.login import LoginFormHandler
from jupyter_server.base.handlers import JupyterHandler
from tornado.web import HTTPError
from voila.app import Voila

from .launch import JUPYTER_ONLY

_LINK = re.compile(r"\]\((?:\./)?([^()/\n]+\.ipynb)\)")
# A file's name in brackets or quotes, as Markdown, HTML and Python write it.
_IMAGE = re.compile(r"""[("'=<](?:\./)?([^()"'=<>\n]+\.(?:png|jpe?g|gif|svg))\b""", re.IGNORECASE)
# Voilà's page links to a CDN's icons, and a browser shows nothing until those have come or failed.
_OUTSIDE_STYLE = re.compile(r'<link rel="stylesheet" href="https://[^>]*>')


def _linked(first: Path) -> dict[str, str]:
    """The text of a notebook, and of those in its folder that links lead to from it, by name."""
    texts, names = dict[str, str](), [first.name]
    for name in names:
        if name not in texts and (first.parent / name).is_file():
            with suppress(ValueError):  # a link to a damaged notebook leads nowhere
                cells = nbformat.read(first.parent / name, as_version=4).cells
                texts[name] = "\n".join(cell.source for cell in cells)
                names += [n for n in map(unquote, _LINK.findall(texts[name])) if Path(n).name == n]
    return texts


def _for_voila(_request: object, notebook: Any, cwd: str) -> Any:
    """Leave out the cells that speak of running cells."""
    notebook.cells = [c for c in notebook.cells if JUPYTER_ONLY not in c.metadata.get("tags", ())]
    return notebook


def _guarded(handler: type, shared: bool) -> type:
    """A handler that checks the host and the token. ``shared`` admits the machine's addresses."""
    bases = (handler,) if issubclass(handler, JupyterHandler) else (JupyterHandler, handler)

    class Guarded(*bases):  # type: ignore[misc]
        def check_host(self) -> bool:
            with suppress(ValueError):
                if shared and ipaddress.ip_address(self.request.host_name.strip("[]")):
                    return True
            return bool(super().check_host())

        def write(self, chunk: Any) -> None:
            super().write(_OUTSIDE_STYLE.sub("", chunk) if isinstance(chunk, str) else chunk)

        async def prepare(self) -> None:
            await super().prepare()
            if not (self.current_user or self._finished or isinstance(self, LoginFormHandler)):
                raise HTTPError(403)

    return Guarded


class Projector(Voila):  # type: ignore[misc]
    """It takes Voilà's options."""

    @property
    def _shared(self) -> bool:
        """Whether the user chose to listen for other machines."""
        return self.ip not in ("localhost", "127.0.0.1", "::1")

    def init_settings(self) -> dict[str, Any]:
        """Answer only to this machine's own names."""
        own = socket.gethostname().lower()
        names = ["localhost", *([self.ip.lower(), own, f"{own}.local"] if self._shared else [])]
        return {**super().init_settings(), "allow_remote_access": False, "local_hostnames": names}

    def init_handlers(self) -> list[tuple[Any, ...]]:
        """Serve the notebook, those that it links to and their images, and guard every address."""
        pages = _linked(Path(self.notebook_path).resolve())
        if not {"file_allowlist", "file_whitelist"} & set(self.config.VoilaConfiguration):
            named = {unquote(name) for text in pages.values() for name in _IMAGE.findall(text)}
            self.voila_configuration.file_allowlist = [f"(?-i:{re.escape(n)})" for n in named]
        self.voila_configuration.prelaunch_hook = (
            self.voila_configuration.prelaunch_hook or _for_voila
        )
        *handlers, page = super().init_handlers()
        _, kind, options = page
        for name in pages:
            address = f"{self.server_url.rstrip('/')}/{re.escape(quote(name))}"
            handlers.append((address, kind, options | {"notebook_path": name}))
        return [
            (path, _guarded(kind, self._shared), *rest) for path, kind, *rest in [*handlers, page]
        ]


if __name__ == "__main__":
    Projector.launch_instance()
