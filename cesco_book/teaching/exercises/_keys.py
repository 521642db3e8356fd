"""The keys that a notebook has set, and the check of an answer against one."""

from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike

from cesco_book._bilingual import Pair, checked_pair
from cesco_book.proofs import Theory

from ._formulas import FormulaKey
from ._numbers import AngleKey, NumberKey
from ._verdicts import Unusable, Verdict, verdict

_KEYS: dict[str, FormulaKey | NumberKey] = {}
_ENTRIES_SEARCHED = 100  # for a blank; keys are short, and an answer may be vast
_OPTIONS = {
    "formula": {"theory", "using"},
    "number": {"rtol", "atol", "node"},
    "angle": {"atol", "node"},
}


def key(
    exercise: str,
    *,
    formula: str | None = None,
    theory: Theory | None = None,
    using: str | None = None,
    number: ArrayLike | None = None,
    angle: ArrayLike | None = None,
    rtol: float | None = None,
    atol: ArrayLike | None = None,
    node: ArrayLike | None = None,
    mistakes: Iterable[tuple[Any, Pair]] = (),
) -> None:
    """Set the right answer to an exercise: a `formula`, a `number` or an `angle`.

    A formula belongs to a `theory`; `using="a e n"` names the only symbols that an answer may use.
    A number, or a short array, passes within `atol + rtol*|number|` (by default `rtol=1e-3`).
    An angle is in radians and passes modulo 2π within `atol` (by default 1e-3).
    Give `node`, Ω, to have ω and ϖ told apart. Each of `mistakes` is `(wrong value, (es, en))`.
    """
    if not isinstance(exercise, str):
        raise ValueError(f"exercise is {exercise!r}: give a string, such as '6.1'")
    _check_options(
        _given(formula=formula, number=number, angle=angle),
        _given(theory=theory, using=using, rtol=rtol, atol=atol, node=node),
    )
    known = [_mistake(mistake) for mistake in mistakes]
    if number is not None:
        _KEYS[exercise] = NumberKey(number, rtol, atol, node, known)
    elif angle is not None:
        _KEYS[exercise] = AngleKey(angle, atol, node, known)
    elif formula is not None and isinstance(theory, Theory):
        _KEYS[exercise] = FormulaKey(formula, theory, using, known)
    else:
        raise ValueError(f"theory is {theory!r}: give the Theory that has the formula's symbols")


def check(exercise: str, answer: object) -> Verdict:
    """Judge an answer. Whatever it is, the result is a verdict, true only if the answer is right.

    >>> key("0.1", angle=0.5)
    >>> bool(check("0.1", 0.5 - 2 * 3.14159)), check("0.1", 28.65).en
    (True, 'You seem to have used degrees for radians.')
    """
    if str(exercise) not in _KEYS:
        return verdict("no key", exercise)
    entries = answer[:_ENTRIES_SEARCHED] if isinstance(answer, list | tuple) else [answer]
    if any(map(_blank, entries)):
        return verdict("blank")
    try:
        return _KEYS[str(exercise)].judge(answer)
    except Unusable as error:
        return error.verdict


def _blank(answer: object) -> bool:
    return (
        answer is None or answer is ... or (isinstance(answer, str) and not answer.strip(" .…\n"))
    )


def _given(**arguments: object) -> list[str]:
    return [name for name, value in arguments.items() if value is not None]


def _check_options(kinds: list[str], options: list[str]) -> None:
    if len(kinds) != 1:
        raise ValueError(f"the key has {kinds or 'no value'}: give one of {', '.join(_OPTIONS)}")
    if stray := set(options) - _OPTIONS[kinds[0]]:
        raise ValueError(f"{min(stray)} does not go with {kinds[0]}: take it out")


def _mistake(mistake: object) -> tuple[Any, Pair]:
    match mistake:
        case (wrong, words):
            return wrong, checked_pair(words, f"the word on the mistake {wrong!r}")
    raise ValueError(f"a mistake is {mistake!r}: give (wrong value, (Spanish text, English text))")
