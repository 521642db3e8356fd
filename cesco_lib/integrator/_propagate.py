"""From the bodies' state at their epoch to their state at any times, on either side of it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

import numpy as np

from cesco_lib._arrays import Array
from cesco_lib._messages import error, tr, warn

from ._forces import needs_all_bodies
from ._hazards import Doubts, Stopped
from ._request import Request
from ._start import Start
from ._sweep import Sweep

OUTPUT_LIMIT = 50_000_000  # times × bodies; r and v then take 2.4 GB
_QUIET_SECONDS = 3.0  # a shorter run needs no progress bar


def require_room(times: int, bodies: int) -> None:
    if times * bodies > OUTPUT_LIMIT:
        raise error(
            tr("{times:,} times × {bodies:,} bodies", times=times, bodies=bodies),
            tr("is past the limit of {limit:,} states:", limit=OUTPUT_LIMIT),
            tr("ask for fewer times, or integrate in parts."),
        )


def propagate(start: Start, times: Array, request: Request) -> tuple[Array, Array]:
    """r and v at `times`, each of shape (times, bodies, 3)."""
    require_room(len(times), len(start.r))
    # Doubles near a Julian day are 40 µs apart, so the work is done in time since the epoch.
    elapsed = times - start.epoch
    r, v = np.empty((2, len(times), *start.r.shape))
    done = elapsed == 0
    r[done], v[done] = start.r, start.v
    order = np.argsort(np.abs(elapsed))
    work = len(start.r) * (elapsed.max(initial=0) - elapsed.min(initial=0))
    stops = []
    doubts: Doubts = {}
    # A trial step may overflow or leave the ellipse; it is then rejected, and no warning is due.
    with _progress(work) as progress, np.errstate(all="ignore"):
        for slots in order[elapsed[order] > 0], order[elapsed[order] < 0]:
            if not slots.size:
                continue
            trials = [needs_all_bodies(f, start, elapsed[slots[-1]]) for f in request.forces]
            asked = request._replace(together=any(trials))
            try:
                Sweep(start, asked, elapsed[slots], doubts).run(slots, r, v, progress)
                done[slots] = True
            except Stopped as stop:
                done[slots] = np.abs(elapsed[slots]) <= abs(stop.time)
                stops.append(stop)
    for _, doubt in doubts.values():
        warn(doubt)
    if stops:
        stops[0].start, stops[0].reached = start, (times[done], r[done], v[done])
        raise stops[0]
    return r, v


@contextmanager
def _progress(total: float) -> Iterator[Callable[[float], None]]:
    """A function to call with the work done, which starts a bar once the run proves long."""
    began, done, bar = monotonic(), 0.0, None

    def advance(work: float) -> None:
        nonlocal done, bar
        done = min(done + work, total)
        if bar is None and monotonic() - began > _QUIET_SECONDS and not os.getenv("CESCO_STATIC"):
            from tqdm.auto import tqdm  # only now, to keep `import cesco_lib` quick

            style = "cl.integrate: {l_bar}{bar}| {remaining}"
            bar = tqdm(total=total, initial=done, bar_format=style, leave=False)
        if bar is not None:
            bar.update(done - bar.n)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
