"""The six assignments, through the whole round with nbgrader."""

import pytest

NAMES = [f"tarea{number}" for number in range(1, 7)]

# A student's slip in each assignment, and the points that it costs.
SLIPS = {
    "tarea1": ({"boat": ("-f / b * np.exp(b * t)", "-f / b")}, 4),
    "tarea2": ({"partials": ("torque[2] - torque @ pole", "torque[2]")}, 5),
    "tarea3": ({"bennu": ("-0.75 *", "-1.5 *")}, 4),
    "tarea4": ({"plane": "def plane_rates(r, v, F):\n    return 2, 1.5"}, 15),
    "tarea5": ({"rings": ("alpha if ring_a > a else 1", "alpha")}, 4),
    "tarea6": ({"bulge": ("(a * (1 - e**2))", "a"), "doomed": ("0.6 *", "0.5 *")}, 16),
}


@pytest.fixture(scope="module")
def graded(assigned, tmp_path_factory):
    room = assigned.copy(tmp_path_factory.mktemp("round"))
    for name in NAMES:
        room.submit("model", room.answered(name), name)
        room.submit("untouched", room.read("release", name), name)
        room.submit("slip", room.answered(name, **SLIPS[name][0]), name)
    assert room.run("grade", "--timeout", 120, "--notebook-timeout", 600) == 0
    return room


def test_whole_round(graded):
    for name in NAMES:
        rows = graded.rows(name)
        marks = {student: (row["automatic"], row["written"]) for student, row in rows.items()}
        slip = str(80 - SLIPS[name][1])
        assert marks == {"model": ("80", ""), "untouched": ("0", "0"), "slip": (slip, "")}, name
        assert {row["maximum"] for row in rows.values()} == {"100"}
        assert (rows["model"]["status"], rows["untouched"]["status"]) == ("from-model", "ok")
        page = graded.feedback("slip", name)
        assert "Falla una prueba" in page and "hidden_tests" not in page
        assert "Pista" not in graded.feedback("model", name) + graded.feedback("untouched", name)


def test_a_slip_gets_its_hint_and_is_charged_once(graded):
    page = graded.feedback("slip", "tarea5")
    assert page.count("Qué se probó: ") == page.count("Pista: ") == 1
    assert "la versión correcta de: ring_advance" in page
    assert "Tried" not in page and "solución publicada" not in page


def test_the_markers_page_has_the_guide_in_the_courses_language(graded):
    page = (graded.root / "answers/tarea1/two-catalogues.html").read_text("utf-8")
    guide, _, answers = page.partition("</aside>")
    assert "Dos catálogos" in guide and "Guía de corrección" in guide and "Marking" not in guide
    assert answers.count("solución publicada") == 2 and answers.count("<img") == 2
