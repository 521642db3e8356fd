"""Run the submissions that need it, side by side, and store each result as it comes."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from typing import Any

from ._autograde import Notes, Submission
from ._cells import Cell
from ._folder import Record
from ._limits import Limits
from ._marks import figure, find_work, read_marks
from ._speech import printable, tr
from ._status import RETRIED

RULES = 1  # raise it when a mended fault of the grader may change marks already given
_ERROR_LENGTH = 200  # characters, since the note goes into a cell of grades.csv


@dataclass(frozen=True)
class Batch:
    gradebook: Any
    limits: Limits
    jobs: int

    def grade(self, submissions: list[Submission], *, force: bool) -> None:
        due, outdated = [], []
        for submission in submissions:
            if force or self._is_due(submission):
                due.append((submission, self.limits))
            elif (record := _record(submission)).rules < RULES:
                # A limit that the teacher raised for that run must not now cost a mark.
                outdated.append(
                    (submission, Limits(*map(max, _applied(self.limits), record.limits)))
                )
        same = len(submissions) - len(due)
        print(
            tr(
                f"Entregas: {len(due)} por corregir, {same} sin cambios",
                f"Submissions: {len(due)} to grade, {same} unchanged",
            )
        )
        if outdated:
            print(
                tr(
                    f"Se repasan {len(outdated)} que corrigió una versión anterior de cesco",
                    f"Checking again {len(outdated)} that an earlier release of cesco graded",
                )
            )
        self._run_all(due + outdated)

    def _is_due(self, submission: Submission) -> bool:
        name, record = submission.assignment.name, _record(submission)
        state = submission.digest(), submission.course.sources[name]
        return (
            (record.submission, record.source) != state
            or "error" in record.notes
            or (bool(RETRIED & set(record.notes)) and record.limits != _applied(self.limits))
            or not submission.executed.exists()
            or find_work(self.gradebook, submission.student, name) is None
        )

    def _run_all(self, due: list[tuple[Submission, Limits]]) -> None:
        """Only this thread writes, after each one, so Ctrl-C loses little."""
        cancelled = threading.Event()
        pool = ThreadPoolExecutor(self.jobs)
        try:
            running = {}
            for item, limits in due:
                state, mates = item.digest(), item.course.mates(item.student, item.assignment.name)
                running[pool.submit(item.run, limits, mates, cancelled)] = item, state, limits
            for count, future in enumerate(as_completed(running), 1):
                item, state, limits = running.pop(future)
                outcome = self._store(item, future, state, limits)
                line = f"[{count}/{len(due)}] {item.student} {item.assignment.name}: {outcome}"
                print(printable(line), flush=True)
        finally:
            cancelled.set()
            pool.shutdown(cancel_futures=True)

    def _store(
        self,
        item: Submission,
        future: "Future[tuple[list[Cell], Notes]]",
        state: str,
        limits: Limits,
    ) -> str:
        name, record = item.assignment.name, _record(item)
        try:
            cells, notes = future.result()
            notes |= item.save(cells, self.gradebook)
        except Exception as error:  # whatever one submission provokes, the batch goes on
            self.gradebook.db.rollback()
            notes = {"error": f"{error!r:.{_ERROR_LENGTH}}"}
        marked_unrun = not record.submission and record.typed.get("adjustment")  # a PDF, say
        if record.submission not in ("", state) or "resubmitted" in record.notes or marked_unrun:
            notes["resubmitted"] = ""
        record.submission, record.source = state, item.course.sources[name]
        record.notes, record.limits, record.rules = notes, _applied(limits), RULES
        item.course.save()
        self.gradebook.db.expire_all()
        points = figure(read_marks(self.gradebook, item.student, name, record).automatic)
        earlier = record.shown.get("automatic", [""])[-1]
        change = f" ({tr('antes', 'before')}: {earlier})" if earlier not in ("", points) else ""
        said = tr(f"{points or 'sin'} puntos automáticos", f"{points or 'no'} automatic points")
        return f"{said}{change}, {' '.join(notes) or 'ok'}"


def _record(submission: Submission) -> Record:
    return submission.course.record(submission.student, submission.assignment.name)


def _applied(limits: Limits) -> list[float]:
    return [limits.cell_seconds, limits.notebook_seconds, limits.memory_mb]
