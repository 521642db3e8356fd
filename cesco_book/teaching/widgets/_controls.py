"""Sliders and choices. Each is a SymPy symbol, to be used in any expression."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import sympy as sp

from cesco_book._bilingual import Text, pair, pick

from ._text import styled

_DEFAULT_SWEEP_SECONDS = 10.0
_FEWEST_POSITIONS = 100  # of a slider with no step given, so that it seems to move smoothly
_WIDE_ANGLE = 60  # degrees; from this span on, whole degrees give positions enough


@dataclass(frozen=True)
class Settings:
    """What a control shows. Its symbol stands for the shown value times `scale`."""

    label: Text
    low: float
    high: float
    value: float
    step: float
    unit: Text = ""
    scale: float = 1.0
    log: bool = False
    snap: bool = False
    seconds: float = 0.0
    options: tuple[Text, ...] = ()

    @property
    def decimals(self) -> int:
        """As many as it takes to show one step, to three digits at most."""
        return len(f"{Decimal(f'{self.step:.3g}'):f}".partition(".")[2])

    def spec(self) -> dict[str, Any]:
        """The settings as the viewer reads them."""
        texts = {"label": styled(self.label), "unit": styled(self.unit)}
        options = [styled(name) for name in self.options]
        return {**vars(self), **texts, "options": options, "decimals": self.decimals}


class Control(sp.Dummy):  # type: ignore[misc]
    """A real symbol whose value the reader sets."""

    settings: Settings

    def pick(self, *alternatives: Any) -> Any:
        """Of one expression or vector for each option of a choice, the chosen one."""
        if len(alternatives) != len(self.settings.options):
            raise ValueError(
                f"{self.name} has {len(self.settings.options)} options but pick got "
                f"{len(alternatives)} alternatives: give one for each option"
            )
        if isinstance(alternatives[0], sp.MatrixBase | tuple | list):
            return sp.Matrix([self.pick(*parts) for parts in zip(*alternatives, strict=True)])
        cases = [(value, sp.Eq(self, index)) for index, value in enumerate(alternatives[:-1])]
        return sp.Piecewise(*cases, (alternatives[-1], True))


def slider(
    label: Text,
    low: float,
    high: float,
    value: float | None = None,
    *,
    step: float | None = None,
    unit: Text = "",
    log: bool = False,
    play: bool | float = False,
) -> Control:
    """A slider. `play` adds a play button: True, or the seconds that one sweep takes.

    On a `log` slider, `step` is in decades.
    """
    low, high = float(low), float(high)
    value = low if value is None else float(value)
    if not (math.isfinite(high - low) and low < high and low <= value <= high):
        raise ValueError(
            f"slider {label!r} has low={low}, high={high}, value={value}: "
            "give finite numbers with low < high and the value between them"
        )
    if log and low <= 0:
        raise ValueError(f"slider {label!r} is logarithmic and starts at {low}: start above 0")
    span = math.log10(high / low) if log else high - low
    if step is not None and not 0 < step <= span:
        raise ValueError(f"slider {label!r} has step={step}: give one between 0 and {span:g}")
    if not 0 <= play < math.inf:
        raise ValueError(f"slider {label!r} has play={play}: give True or a number of seconds")
    seconds = _DEFAULT_SWEEP_SECONDS if play is True else float(play)
    stride = float(step or _round_step(span))
    snap = step is not None
    return _control(
        Settings(label, low, high, value, stride, unit, log=log, snap=snap, seconds=seconds)
    )


def angle(
    label: Text,
    low: float = 0,
    high: float = 360,
    value: float | None = None,
    *,
    step: float | None = None,
    play: bool | float = False,
) -> Control:
    """A slider defined and shown in degrees, whose symbol is in radians."""
    control = slider(label, low, high, value, step=step, unit="°", play=play)
    stride = step or (1.0 if high - low >= _WIDE_ANGLE else control.settings.step)
    control.settings = replace(control.settings, scale=math.pi / 180, step=stride)
    return control


def choice(label: Text, options: Sequence[Text], value: int = 0) -> Control:
    """A choice among named options. Its symbol is the chosen one's position: 0, 1, ..."""
    if isinstance(options, str) or len(options) < 2 or value not in range(len(options)):
        raise ValueError(
            f"choice {label!r} has options={options!r}, value={value!r}: "
            "give a list of two or more options, and the position of one of them"
        )
    return _control(Settings(label, 0, len(options) - 1, value, 1, options=tuple(options)))


def _control(settings: Settings) -> Control:
    settings.spec()  # a bad text fails here, on the line that wrote it
    control = Control(pick(pair(settings.label), "en").replace("$", ""), real=True)
    control.settings = settings
    return control


def _round_step(span: float) -> float:
    """The largest of 1, 2, 5 times a power of ten that gives enough positions."""
    longest = span / _FEWEST_POSITIONS
    power = 10.0 ** math.floor(math.log10(longest))
    step = max((m * power for m in (2, 5) if m * power <= longest), default=power)
    return float(f"{step:.1g}")
