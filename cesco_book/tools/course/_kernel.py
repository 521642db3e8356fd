"""A Jupyter kernel that is watched for time and memory, and leaves no process behind."""

import os
import queue
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from ._limits import MB
from ._speech import tr

Message = dict[str, Any]
_LOOK_EVERY = 0.1  # seconds; memory can grow only so far between two looks
START_SECONDS = 120  # generous, since a busy machine is no fault of the student's
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class KernelLostError(Exception):
    """The kernel cannot go on; the message is the status word for grades.csv."""


class Kernel:
    """A kernel of the Python that runs this command, at work in ``scratch/work``."""

    def __init__(self, scratch: Path, memory_mb: float, cancelled: threading.Event) -> None:
        self._memory, self._cancelled = memory_mb * MB, cancelled
        self._manager = KernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=str(scratch / "kernel.json"),
            # Sockets in a private folder: no race for ports between kernels.
            **({"transport": "ipc", "ip": str(scratch / "socket")} if os.name == "posix" else {}),
        )
        private = {"IPYTHONDIR": str(scratch / "ipython"), "NBGRADER_EXECUTION": "autograde"}
        self._manager.start_kernel(
            cwd=str(scratch / "work"),
            env={**os.environ, **_ONE_THREAD, **private},
            extra_arguments=["--HistoryManager.enabled=False"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._process = psutil.Process(getattr(self._manager.provisioner, "pid", -1))
        self._family = {self._process}
        self._client = self._manager.client()
        try:
            self._client.start_channels(hb=False)
            self._client.wait_for_ready(timeout=START_SECONDS)
        except RuntimeError as error:
            self.close()
            problem = tr("el núcleo de Python no arranca", "the Python kernel does not start")
            raise OSError(f"{problem} ({error})") from None

    def run(self, code: str, deadline: float, keep: Callable[[Message], None]) -> Message:
        """Run code, hand its outputs to ``keep``, and return the kernel's reply."""
        request = self._client.execute(
            code, store_history=False, allow_stdin=False, stop_on_error=False
        )
        look = time.monotonic() + _LOOK_EVERY
        receive = self._client.get_iopub_msg
        while True:
            if time.monotonic() >= look:
                self._watch(deadline)
                look = time.monotonic() + _LOOK_EVERY
            try:
                message = receive(timeout=_LOOK_EVERY)
            except queue.Empty:
                continue
            if message["parent_header"].get("msg_id") != request:
                continue
            if message["msg_type"] == "execute_reply":
                return dict(message["content"])
            if message["content"].get("execution_state") == "idle":
                receive = self._client.get_shell_msg
            else:
                keep(message)

    def _watch(self, deadline: float) -> None:
        if not self._manager.is_alive():
            raise KernelLostError("kernel-died")
        if time.monotonic() > deadline or self._cancelled.is_set():
            raise KernelLostError("timeout")
        self.check_memory()

    def check_memory(self) -> None:
        used = 0
        for process in self._relatives():
            with suppress(psutil.Error):
                used += process.memory_info().rss
        if used > self._memory:
            raise KernelLostError("memory")

    def _relatives(self) -> set[psutil.Process]:
        # Remembered, because a child whose parent has died is no longer found from the kernel.
        with suppress(psutil.Error):
            self._family.update(self._process.children(recursive=True))
        return self._family

    def close(self) -> None:
        for process in self._relatives() - {self._process}:
            with suppress(psutil.Error):
                process.kill()
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)  # kills the kernel's whole process group
