"""Picking bodies by name, number or designation."""

import re
from collections.abc import Iterable

from cesco_lib._messages import tr
from cesco_lib._spelling import SPANISH_PLANETS, fold, name_key
from cesco_lib.systems import Body

from ._text import Refusal

_WORD = re.compile(r"\w+")
_PROVISIONAL = re.compile(r"\d{4} ([A-Z]{2}\d*|P-L|T-[123])")  # its year is no asteroid's number
_PADDINGS = range(9)  # digits to which a number may be filled with zeros, as in the MPC's 00433
_NUMBERED = re.compile(r"\(?(\d+)\)? (.+)|(\d+[PDI](?:-\w+)?)/(.+)")


class Selection:
    """The `names=` of `read_bodies`; None takes every body."""

    def __init__(self, names: str | int | Iterable[str | int] | None) -> None:
        if isinstance(names, str | int):
            names = [names]
        self._names = None if names is None else [str(name) for name in names]
        if self._names == []:
            raise ValueError(tr("names is empty. Name a body, or leave it out to read them all."))
        self._keys = {_key(name) for name in self._names or ()}
        last_words = {key.rpartition(" ")[2] for key in self._keys} | set(SPANISH_PLANETS)
        self._last_words = last_words | {word.zfill(n) for word in last_words for n in _PADDINGS}

    def wants(self, name: str) -> bool:
        """Whether a row is worth parsing."""
        if self._names is None:
            return True
        words = _WORD.findall(fold(name))
        if words and self._last_words.isdisjoint(words):  # a quick sieve for whole catalogues
            return False
        return not self._keys.isdisjoint(_aliases(name))

    def pick(self, bodies: list[Body]) -> list[Body]:
        """The bodies asked for, in the order asked."""
        if self._names is None:
            return bodies
        rows: dict[str, list[Body]] = {}
        for body in bodies:
            rows.setdefault(body.name, []).append(body)
        known_as: dict[str, list[str]] = {}
        for name in rows:
            for alias in _aliases(name):
                known_as.setdefault(alias, []).append(name)
        chosen = [_only_match(name, known_as.get(_key(name), [])) for name in self._names]
        return [body for name in dict.fromkeys(chosen) for body in rows[name]]


def _key(name: str) -> str:
    key = " ".join(_WORD.findall(fold(name))) or name
    return key.lstrip("0") if key.isdigit() and key.strip("0") else name_key(key)


def _aliases(name: str) -> set[str]:
    """'1 Ceres (A801 AA)' also answers to '1 Ceres', '1', 'Ceres' and 'A801 AA'."""
    main, _, bracketed = name.partition(" (")
    parts = [name, main, bracketed]
    if not _PROVISIONAL.fullmatch(main) and (numbered := _NUMBERED.fullmatch(main)):
        parts += numbered.groups("")
    return {_key(part) for part in parts if part}


def _only_match(wanted: str, candidates: list[str]) -> str:
    if wanted in candidates:
        return wanted
    matches = [name for name in candidates if fold(name) == fold(wanted)]
    matches = matches or [name for name in candidates if _key(name) == _key(wanted)] or candidates
    if not matches:
        cause = tr("no body is called {x!r}. Check the spelling, or give its number.", x=wanted)
        raise Refusal(cause, tr("The MPC's files drop the designation of a body that has a name."))
    if len(matches) > 1:
        some = ", ".join(map(repr, matches[:4]))
        cause = tr("{x!r} fits {n} bodies, among them {some}.", x=wanted, n=len(matches), some=some)
        remedy = tr("Give one of the names in full.")
        raise Refusal(cause, remedy)
    return matches[0]
