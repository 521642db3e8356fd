"""Run a notebook's cells. One that hangs or kills the kernel fails, and the rest still count."""

import copy
import re
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cesco_book._names import composed

from ._bindings import mentioned, parsed
from ._cells import PICTURE_TYPES, Cell, error_of, grade_id, is_answer, is_test, remarks, role
from ._kernel import START_SECONDS, Kernel, KernelLostError, Message
from ._limits import CELL_TEXT, NOTEBOOK_OUTPUT, Limits
from ._script import Script, problems
from ._status import RETRIED

Output = dict[str, Any]
_HIDDEN = re.compile(r"^(?=#+ *BEGIN HIDDEN TESTS)", re.MULTILINE)
_SHOWN = ("text/plain", "text/latex", *PICTURE_TYPES)  # no HTML: formgrader would run it
_OVERHEAD = 200  # characters that an output takes besides its content
_BRIEF_RESULT = 2 * _OVERHEAD  # the size of a result that holds a number, with room to spare
# An error escapes the limits on output, so it has its own, in characters, ample for a real one.
_ERROR_NAME, _ERROR_VALUE, _ERROR_FRAME = 100, 1000, 2000
_LAST_FRAMES = 20  # of a traceback, whose end is where the error is
# A hang is likely to return in the problem's other tests, which would use up the notebook's time.
_AFTER_TIMEOUT = 5


def failure(name: str, value: str = "", traceback: list[str] | None = None) -> Output:
    """An error output, by which nbgrader knows that a test has failed."""
    frames = (traceback or [f"{name}: {value}"])[-_LAST_FRAMES:]
    lines = [composed(frame[:_ERROR_FRAME]) for frame in frames]
    name, value = composed(name[:_ERROR_NAME]), composed(value[:_ERROR_VALUE])
    return {"output_type": "error", "ename": name, "evalue": value, "traceback": lines}


@dataclass
class Session:
    """One student's notebook being run; ``notes`` says what went wrong."""

    student: str
    script: Script
    scratch: Path
    limits: Limits
    cancelled: threading.Event
    notes: dict[str, str] = field(default_factory=dict)
    _kernel: Kernel | None = None
    _finished: list[str] = field(default_factory=list)
    _deadline: float = 0.0
    _room: int = NOTEBOOK_OUTPUT

    def run(self, cells: list[Cell]) -> None:
        """Fill in the outputs of the code cells."""
        self._kernel = self._start()
        self._deadline = time.monotonic() + self.limits.notebook_seconds
        for number, cell in enumerate(cells, 1):
            remarks(cell)["name"] = grade_id(cell) or f"#{number}"
        models: list[str] = []
        wrong: set[str] = set()
        try:
            for problem in problems(cells):
                if wrong and any(map(is_test, problem)) and not self.script.is_untouched(problem):
                    self._run_excused(problem, models, wrong)
                    models = []
                else:
                    self._run_problem(problem)
                models += self.script.models(problem)
                if self.script.charge_once and _lost(problem):
                    wrong |= self.script.asked(problem)
        finally:
            self._drop_kernel()

    def _run_excused(self, problem: list[Cell], models: list[str], wrong: set[str]) -> None:
        """Run a problem on the model's answers to the earlier ones that the student got wrong."""
        again = copy.deepcopy(problem)
        self._run_aside(f"__referee__.lend({models!r}, {sorted(wrong)!r})")
        self._run_problem(problem)
        self._run_aside("__referee__.withdraw()")
        for cell in filter(is_answer, problem):
            remarks(cell)["lent"] = sorted(wrong & mentioned(parsed(cell["source"])))
        # The answer may make up for the earlier slip, and so be right only with the student's own.
        if _lost(problem) and not RETRIED & set(self.notes):
            self._run_problem(again)
            if _lost(again) < _lost(problem):
                for cell, better in zip(problem, again, strict=True):
                    cell.update(better)

    def _run_aside(self, code: str) -> None:
        try:
            self._run_code("", code, [], "", self.limits.cell_seconds)
        except KernelLostError as lost:
            self._drop_kernel()
            self.notes.setdefault(str(lost), "")

    def _run_problem(self, problem: list[Cell]) -> None:
        seconds, split = self.limits.cell_seconds, self.script.charge_once
        for cell in problem:
            if cell["cell_type"] != "code":
                continue
            if not cell["source"].strip():
                self._run_aside(self.script.before(cell))  # its names may be defined elsewhere
            elif self._run_cell(cell, seconds) == "timeout" and is_test(cell):
                seconds = self.limits.cell_seconds / (_AFTER_TIMEOUT if split else 1)

    def _run_cell(self, cell: Cell, seconds: float) -> str:
        """Returns the kind of error, if there was one."""
        name, before = remarks(cell)["name"], self.script.before(cell)
        # The hidden part runs apart, so that the feedback can quote a visible failure.
        parts = _HIDDEN.split(cell["source"], maxsplit=1) if is_test(cell) else [cell["source"]]
        for code in parts:
            cell["outputs"] = [o for o in cell["outputs"] if o["output_type"] != "execute_result"]
            try:
                reply = self._run_code(before, code, cell["outputs"], name, seconds)
            except KernelLostError as lost:
                self._drop_kernel()
                self.notes.setdefault(str(lost), name)
                reply = {"status": "error", "ename": str(lost)}
            if reply["status"] != "ok":
                kind = str(reply.get("ename", "aborted"))
                if kind == "MemoryError":
                    self.notes.setdefault("memory", name)
                cell["outputs"].append(
                    failure(kind, reply.get("evalue", ""), reply.get("traceback"))
                )
                remarks(cell)["failed_hidden"] = "BEGIN HIDDEN TESTS" in code
                return kind
            before = ""
        return ""

    def _run_code(
        self, before: str, code: str, outputs: list[Output], name: str, seconds: float
    ) -> Message:
        if time.monotonic() > self._deadline or self.cancelled.is_set():
            self.notes.setdefault("not-finished", name)
            raise KernelLostError("not-finished")
        if self._kernel is None:
            self._kernel = self._start()
            for earlier in self._finished:
                self._send(self._kernel, earlier, [], "", self.limits.cell_seconds)
        if before:
            self._send(self._kernel, before, [], "", self.limits.cell_seconds)
            self._finished.append(before)
        reply = self._send(self._kernel, code, outputs, name, seconds)
        self._kernel.check_memory()
        if reply.get("payload") and any(p.get("source") == "ask_exit" for p in reply["payload"]):
            raise KernelLostError("kernel-died")  # exit(): it would die during the next cell
        self._finished.append(code)
        return reply

    def _send(
        self, kernel: Kernel, code: str, outputs: list[Output], name: str, seconds: float
    ) -> Message:
        printed = 0

        def keep(message: Message) -> None:
            nonlocal printed
            if not name or (output := _output(message)) is None:
                return
            printed += len(output.get("text", ""))
            size = len(str(output)) + _OVERHEAD
            # A result is always kept, if short: it may be a test's partial credit.
            brief_result = output["output_type"] == "execute_result" and size < _BRIEF_RESULT
            if brief_result or (printed <= CELL_TEXT and size <= self._room):
                self._room -= size
                outputs.append(output)
            else:
                self.notes.setdefault("output-cut", name)

        return kernel.run(code, min(self._deadline, time.monotonic() + seconds), keep)

    def _start(self) -> Kernel:
        kernel = Kernel(self.scratch, self.limits.memory_mb, self.cancelled)
        try:
            deadline = time.monotonic() + START_SECONDS
            reply = kernel.run(self.script.opening(self.student), deadline, lambda _: None)
            if reply["status"] != "ok":
                raise OSError(f"{reply.get('ename')}: {reply.get('evalue')}")
        except BaseException:
            kernel.close()
            raise
        return kernel

    def _drop_kernel(self) -> None:
        if self._kernel is not None:
            self._kernel.close()
            self._kernel = None


def _lost(problem: list[Cell]) -> float:
    return sum(role(cell)["points"] for cell in problem if is_test(cell) and error_of(cell))


def _output(message: Message) -> Output | None:
    kind, content = message["msg_type"], message["content"]
    if kind == "stream":
        # nbgrader fails a test that writes to stderr; a mere warning should not cost marks.
        text = composed(content["text"][: CELL_TEXT + 1])
        return {"output_type": kind, "name": "stdout", "text": text}
    if kind in ("display_data", "execute_result"):
        data = {
            k: composed(v) for k, v in content["data"].items() if k in _SHOWN and type(v) is str
        }
        markup = content["data"].get("text/markdown") or content["data"].get("text/html")
        if type(markup) is str and data.get("text/plain", "").startswith("<IPython."):
            data["text/plain"] = composed(markup)  # as text, for the marker
        count = {"execution_count": None} if kind == "execute_result" else {}
        return {"output_type": kind, "data": data, "metadata": {}, **count}
    return None
