"""Run a notebook's cells. One that hangs or kills the kernel fails, and the rest still count."""

import re
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cesco_book._names import composed

from ._cells import Cell, grade_id, is_test
from ._kernel import Kernel, KernelLostError, Message
from ._limits import CELL_TEXT, NOTEBOOK_OUTPUT, Limits

Output = dict[str, Any]
_HIDDEN = re.compile(r"^(?=#+ *BEGIN HIDDEN TESTS)", re.MULTILINE)
_SHOWN = ("text/plain", "text/latex", "image/png")  # no HTML: formgrader would run it
_OVERHEAD = 200  # characters that an output takes besides its content
_BRIEF_RESULT = 2 * _OVERHEAD  # the size of a result that holds a number, with room to spare
# An error escapes the limits on output, so it has its own, in characters, ample for a real one.
_ERROR_NAME, _ERROR_VALUE, _ERROR_FRAME = 100, 1000, 2000
_LAST_FRAMES = 20  # of a traceback, whose end is where the error is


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
        try:
            for number, cell in enumerate(cells, 1):
                if cell["cell_type"] == "code" and cell["source"].strip():
                    self._run_cell(cell, grade_id(cell) or f"#{number}")
        finally:
            self._drop_kernel()

    def _run_cell(self, cell: Cell, name: str) -> None:
        # The hidden part runs apart, so that the feedback can quote a visible failure.
        parts = _HIDDEN.split(cell["source"], maxsplit=1) if is_test(cell) else [cell["source"]]
        for code in parts:
            cell["outputs"] = [o for o in cell["outputs"] if o["output_type"] != "execute_result"]
            try:
                reply = self._run_code(code, cell["outputs"], name)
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
                cell["metadata"]["cesco"] = {"failed_hidden": "BEGIN HIDDEN TESTS" in code}
                return

    def _run_code(self, code: str, outputs: list[Output], name: str) -> Message:
        if time.monotonic() > self._deadline or self.cancelled.is_set():
            self.notes.setdefault("not-finished", name)
            raise KernelLostError("not-finished")
        if self._kernel is None:
            self._kernel = self._start()
            for earlier in self._finished:
                self._send(self._kernel, earlier, [], name="")
        reply = self._send(self._kernel, code, outputs, name)
        self._kernel.check_memory()
        if reply.get("payload") and any(p.get("source") == "ask_exit" for p in reply["payload"]):
            raise KernelLostError("kernel-died")  # exit(): it would die during the next cell
        self._finished.append(code)
        return reply

    def _send(self, kernel: Kernel, code: str, outputs: list[Output], name: str) -> Message:
        deadline = min(self._deadline, time.monotonic() + self.limits.cell_seconds)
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

        # Whatever the notebook says, every cell sees the identifier of the submission's folder.
        kernel.run(f"STUDENT_ID = {self.student!r}", deadline, lambda _: None)
        return kernel.run(code, deadline, keep)

    def _start(self) -> Kernel:
        return Kernel(self.scratch, self.limits.memory_mb, self.cancelled)

    def _drop_kernel(self) -> None:
        if self._kernel is not None:
            self._kernel.close()
            self._kernel = None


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
        count = {"execution_count": None} if kind == "execute_result" else {}
        return {"output_type": kind, "data": data, "metadata": {}, **count}
    return None
