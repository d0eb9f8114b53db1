"""The release beside this version: timings vary too much to compare with stored ones."""

import io
import subprocess
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from .harness import ROOT

RELEASE = "36048d0"


@contextmanager
def versions() -> Iterator[dict[str, Path]]:
    """Folders by name. With one as its ``PYTHONPATH``, a process imports that version."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield {"this version": ROOT, RELEASE: Path(folder)}
