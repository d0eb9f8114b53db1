"""Work in the background, where only the latest request matters."""

import atexit
import threading
from collections.abc import Callable
from contextlib import suppress
from weakref import WeakSet

from ..lp.watch import Cancelled, watching

Job = Callable[[], None]
_workers: WeakSet["Worker"] = WeakSet()


class Worker:
    """Each job cancels the one before it. A job ends at its next look at `watch`."""

    def __init__(self) -> None:
        self._cancel = threading.Event()
        self._threads: list[threading.Thread] = []
        _workers.add(self)

    def submit(self, job: Job, progress: Callable[[str], None]) -> None:
        """Start a job."""
        self.stop()
        cancel = self._cancel = threading.Event()

        def run() -> None:
            with suppress(Cancelled), watching(progress=progress, cancel=cancel):
                job()

        thread = threading.Thread(target=run, name="coflowkit-worker", daemon=True)
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
        thread.start()

    def stop(self) -> None:
        """Cancel the current job."""
        self._cancel.set()

    def join(self) -> None:
        """Wait until no job runs."""
        for thread in self._threads:
            thread.join()


@atexit.register
def _stop_all() -> None:
    """A solver that still runs while Python shuts down would crash it."""
    for worker in list(_workers):
        worker.stop()
        worker.join()
