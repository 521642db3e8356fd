"""Put a student's answers and own cells into a sound copy of the handout."""

import copy
import re

from ._cells import Cell, grade_id, is_answer, remarks

_HIDDEN_TESTS = re.compile(r"### BEGIN HIDDEN TESTS.*?(### END HIDDEN TESTS|\Z)", re.DOTALL)


def rebuild(handout: list[Cell], submitted: list[Cell]) -> tuple[list[Cell], dict[str, str]]:
    """The handout's graded cells, in order, with the student's answers and other cells among them.

    No metadata comes from the student, so points and tests cannot be changed. Each cell is marked
    with its `place` in the handout, or with the place that it comes `after`. Also returns notes on
    the cells that had been edited or deleted.
    """
    fixed = [place for place, cell in enumerate(handout) if grade_id(cell)]
    theirs, following = _sort_out(handout, submitted)
    cells = following.get(-1, [])
    changed, missing = [], []
    for place in fixed:
        cell = copy.deepcopy(handout[place])
        remarks(cell)["place"] = place
        text = theirs[place]["source"] if place in theirs else ""
        if is_answer(cell):
            # An answer retyped in a new cell must not be overwritten by the stub.
            cell.update(source=text, pictures=theirs.get(place, cell)["pictures"])
            missing += [grade_id(cell)] if place not in theirs else []
        elif _HIDDEN_TESTS.sub("", text).split() != cell["source"].split():
            changed.append(grade_id(cell))
            remarks(cell)["typed"] = text  # a written answer may have ended up there
        cells += [cell, *following.get(place, [])]
    notes = {"tests-restored": ", ".join(changed), "answers-missing": ", ".join(missing)}
    notes = {word: detail for word, detail in notes.items() if detail}
    if any(_HIDDEN_TESTS.search(cell["source"]) for cell in theirs.values()):
        notes["from-source"] = ""
    return cells, notes


def _places(handout: list[Cell], submitted: list[Cell]) -> list[int | None]:
    """Which cell of the handout each one is. Editors drop metadata, or ids, or both."""
    by_name = {grade_id(cell): k for k, cell in enumerate(handout) if grade_id(cell)}
    by_id = {cell["id"]: k for k, cell in enumerate(handout) if cell["id"]}
    places = [by_name.get(grade_id(cell), by_id.get(cell["id"])) for cell in submitted]
    unclaimed = [k for k, cell in enumerate(handout) if k not in places and not is_answer(cell)]
    for index, cell in enumerate(submitted):
        same = (k for k in unclaimed if handout[k]["source"].strip() == cell["source"].strip())
        if places[index] is None and (place := next(same, None)) is not None:
            places[index] = place
            unclaimed.remove(place)
    return places


def _sort_out(
    handout: list[Cell], submitted: list[Cell]
) -> tuple[dict[int, Cell], dict[int, list[Cell]]]:
    """The student's version of each graded cell, and the other cells that come after each."""
    places = _places(handout, submitted)
    chosen: dict[int, int] = {}
    for index, place in enumerate(places):
        # Of a copied cell the last counts, unless it is still blank.
        if place is not None and grade_id(original := handout[place]):
            untouched = submitted[index]["source"] == original["source"]
            if place not in chosen or not untouched:
                chosen[place] = index
    following: dict[int, list[Cell]] = {}
    graded = passed = -1
    for index, (place, cell) in enumerate(zip(places, submitted, strict=True)):
        noted = {"after": passed if place is None else place}
        if place is not None:
            passed = place
            if chosen.get(place) == index:
                graded = place
                continue
            if place not in chosen:
                noted = {"place": place}
            elif cell["source"] == handout[place]["source"]:
                continue
        following.setdefault(graded, []).append({**cell, "metadata": {"cesco": noted}})
    return {place: submitted[index] for place, index in chosen.items()}, following
