"""The marker's page: every answer to one written question, beside its marking guide."""

import re
from dataclasses import dataclass, field

from cesco_book._bilingual import half

from ._answers import heading, shown_pictures, statement, stored_answer, stretch
from ._cells import Cell, grade_id, is_test, is_written, role
from ._handouts import Assignment
from ._html import answer, box, folded, page, picture, prose, tag
from ._marks import Marks, figure
from ._status import explain

_MARKERS = re.compile(r"^ *(===|###) (BEGIN|END) (SOLUTION|MARK SCHEME).*\n?", re.MULTILINE)
_TWO_GUIDES = re.compile(r"\s*(\*\*Guía de corrección.+)(\*\*Marking guide.+)", re.DOTALL)


@dataclass
class MarkingPages:
    """Gathers the answers to one assignment, a student at a time."""

    assignment: Assignment
    language: str
    _sections: dict[str, list[str]] = field(default_factory=dict)  # by the question's grade id

    def add(self, marks: Marks, who: str, cells: list[Cell], beside: list[str]) -> None:
        notes = {word: text for word, text in marks.notes.items() if word != "to-mark"}
        about = [tag("p", note, "aside") for note in explain(notes, self.language)]
        if beside:
            title = self._say("Otros archivos entregados | Other files handed in")
            about.append(tag("p", f"{title}: {', '.join(beside)}", "comment"))
        plots = [a for cell in cells if not is_test(cell) for a in shown_pictures(cell)]
        by_name = {grade_id(cell): cell for cell in cells}
        for question in filter(is_written, self.assignment.cells):
            name = grade_id(question)
            pieces = stored_answer(by_name[name]) if name in by_name else []
            own = {address for piece in pieces for address in piece["pictures"]}
            others = [picture(address) for address in plots if address not in own]
            score = f"{figure(marks.scores.get(name)) or '–'} / {figure(role(question)['points'])}"
            nothing = tag("p", self._say("No hay texto. | There is no text."))
            parts = [
                tag("h2", f"{who} · {score}"),
                *about,
                *(answer(pieces, self.language) or [nothing]),
                folded(self._say("Las gráficas de su cuaderno | Their notebook's plots"), others),
            ]
            self._sections.setdefault(name, []).append(box("section", parts))

    def pages(self) -> dict[str, bytes]:
        """By the question's grade id."""
        pages = {}
        for place, question in enumerate(self.assignment.cells):
            if sections := self._sections.get(name := grade_id(question)):
                columns = [box("aside", self._guide(place)), box("div", sections)]
                above = heading(self._asked(place)) or name
                title = f"{self.assignment.name} · {above}"
                pages[name] = page(title, [box("div", columns, "beside")], self.language)
        return pages

    def _asked(self, place: int) -> list[Cell]:
        handout = self.assignment.cells
        return [handout[k] for k in stretch(handout, place) if 0 <= k <= place]

    def _guide(self, place: int) -> list[str]:
        question = self.assignment.cells[place]
        guide = _MARKERS.sub("", self.assignment.models.get(grade_id(question), ""))
        if self.language != "both" and (found := _TWO_GUIDES.match(guide)):
            guide = found[1 if self.language == "es" else 2]
        shown = tag("pre", guide) if question["cell_type"] == "code" else prose(guide)
        return [
            tag("h2", self._say("La pregunta y su guía | The question and its guide")),
            *map(prose, statement(self._asked(place))),
            box("div", [shown], "open"),
        ]

    def _say(self, phrase: str) -> str:
        return half(phrase, self.language)
