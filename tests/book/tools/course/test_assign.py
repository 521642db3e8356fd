import importlib.util
import json
import os
import subprocess
import sys
import zipfile

import nbformat
import pytest

from cesco_book.tools._sources import digest
from cesco_book.tools.cli import main
from cesco_book.tools.course._limits import time_limits

from .conftest import make_zip


def test_release_holds_no_solution_hidden_test_or_other_language(assigned):
    for number in range(1, 7):
        notebook = assigned.read("release", f"tarea{number}")
        nbformat.validate(notebook)
        text = "\n".join(cell.source for cell in notebook.cells)
        for secret in ("SOLUTION", "HIDDEN", "hidden_tests", "Marking guide", "How to work"):
            assert secret not in text
        assert "Cómo se trabaja" in text
        assert " | " not in text and "YOUR" not in text and "TU CÓDIGO AQUÍ" in text
        assert '["CESCO_LANG"] = "es"' in text


def test_second_run_keeps_edits_and_submissions(assigned, tmp_path, capsys):
    room = assigned.copy(tmp_path)
    source = room.root / "source/tarea1/tarea1.ipynb"
    source.write_bytes(source.read_bytes().replace(b"tres horas", b"dos tardes"))
    (room.root / "release/tarea2/tarea2.ipynb").write_text("mine")
    (room.root / "nbgrader_config.py").write_text("# mine")
    submission = room.submit("ana", "hers", "tarea3")
    assert room.run("grade") == 0
    grades = (room.root / "grades.csv").read_bytes()

    assert room.run("assign", "--lang", "en") == 0
    assert "Kept your version of source/tarea1" in capsys.readouterr().out
    assert "dos tardes" in room.read("release", "tarea1").cells[1].source
    assert (room.root / "release/tarea2/tarea2.ipynb").read_text() == "mine"
    assert (room.root / "nbgrader_config.py").read_text() == "# mine"
    assert room.read("release", "tarea3").cells[0].source.startswith("# Tarea 3")
    assert room.read("release", "tarea4").cells[0].source.startswith("# Assignment 4")
    assert (submission.read_text(), (room.root / "grades.csv").read_bytes()) == ("hers", grades)


def test_a_broken_source_is_told_in_one_line(room, capsys):
    source = room.root / "source/quiz/quiz.ipynb"
    source.write_bytes(source.read_bytes().replace(b"END HIDDEN TESTS", b"END"))
    assert room.run("grade") == 1
    assert capsys.readouterr().err == (
        "cesco: nbgrader cannot release source/quiz: No end hidden tests statement found\n"
    )


@pytest.mark.parametrize(
    ("record", "message"), [(json.dumps({"format": 3}), "upgrade cesco-lib"), ("{", "damaged")]
)
def test_a_later_or_damaged_record_is_left_alone(room, capsys, record, message):
    (room.root / "cesco-course.json").write_text(record)
    assert room.run("grade") == 1
    assert message in capsys.readouterr().err
    assert (room.root / "cesco-course.json").read_text() == record


def test_a_record_of_format_1_opens(room):
    """Later releases must go on passing this test as it stands."""
    work = {"imported": ["ab"], "late": True, "submission": "cd", "source": "ef", "limits": [30]}
    work |= {
        "notes": {"timeout": "double"},
        "typed": {"comment": "Bien"},
        "shown": {"total": ["3"]},
    }
    record = {"format": 1, "language": "es", "separator": ";", "files": {}, "sources": {}}
    path = room.root / "cesco-course.json"
    path.write_text(json.dumps({**record, "records": {"ana": {"quiz": work}}}))
    (room.root / "grades.csv").unlink(missing_ok=True)
    assert room.run("grade") == 0
    assert json.loads(path.read_bytes())["records"]["ana"]["quiz"].items() >= work.items()


def test_mistakes_on_the_command_line(room, tmp_path, capsys):
    assert main(["grade", str(tmp_path / "nowhere")]) == 1
    assert room.run("grade", "--assignment", "tarea9") == 1
    assert room.run("grade", tmp_path / "absent.zip") == 1
    with pytest.raises(SystemExit):
        room.run("grade", "--memory", "-1")
    lines = capsys.readouterr().err.splitlines()
    hints = ["cesco assign", "use quiz", "does not exist", "not a positive number"]
    assert all(hint in line for hint, line in zip(hints, lines, strict=True))


@pytest.mark.parametrize("command", ["assign", "grade"])
def test_without_nbgrader_it_says_how_to_install_it(command, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert main([command, str(tmp_path / "course")]) == 1
    advice = capsys.readouterr().err.partition(" -m pip install ")[2]
    assert '"nbgrader<' in advice and '"psutil<' in advice and "cesco" not in advice
    assert not (tmp_path / "course").exists()


def test_students_and_the_help_need_no_nbgrader_and_wait_for_no_sympy():
    code = "import sys, cesco_book.teaching.assignments, cesco_book.tools.cli; "
    code += "print({'nbgrader', 'psutil', 'sympy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_update_renews_only_what_has_no_submissions(assigned, tmp_path, capsys):
    room = assigned.copy(tmp_path)
    record = json.loads((room.root / "cesco-course.json").read_bytes())
    for name in "tarea1", "tarea2", "tarea3":  # as an earlier release might have written them
        source = room.root / (target := f"source/{name}/{name}.ipynb")
        source.write_bytes(source.read_bytes().replace(b"# Tarea", b"# Antigua"))
        record["files"][target] = digest(source.read_bytes())
    (room.root / "cesco-course.json").write_text(json.dumps(record))
    room.submit("ana", "hers", "tarea2")
    waiting = {"Eva Paz_1_assignsubmission_file/mine.ipynb": room.read("release", "tarea3")}
    make_zip(room.root / "submitted/download.zip", waiting)

    def titles():
        return [room.read("release", f"tarea{k}").cells[0].source.split()[1] for k in (1, 2, 3)]

    assert room.run("assign") == 0
    assert titles() == ["Antigua"] * 3 and capsys.readouterr().out.count("--update") == 1
    assert room.run("assign", "--update") == 0
    assert titles() == ["Tarea", "Antigua", "Antigua"]
    assert capsys.readouterr().out.count("porque tiene entregas") == 2


def test_the_students_wheel_runs_a_handout_and_holds_no_solution(assigned, tmp_path):
    (wheel,) = (assigned.root / "release").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert not [name for name in archive.namelist() if "/tools/" in name or ".ipynb" in name]
        archive.extractall(tmp_path)
    code = [c.source for c in assigned.answered("tarea1").cells if c.cell_type == "code"]
    program = "\n".join([*code, "import cesco_book; print(cesco_book.__file__)"])
    quiet = {**os.environ, "MPLBACKEND": "agg"}
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, env=quiet)
    assert printed.decode().strip().endswith(str(tmp_path / "cesco_book" / "__init__.py"))


def test_a_spanish_course_speaks_spanish(assigned, tmp_path, capsys):
    room = assigned.copy(tmp_path)
    room.submit("ana", room.read("release", "quiz"))
    assert room.run("grade") == 0
    assert "Entregas: 1 por corregir" in capsys.readouterr().out
    assert room.rows()["ana"].items() >= {"written": "0", "status": "ok"}.items()
    assert "Sin resolver" in room.feedback("ana") and " | " not in room.feedback("ana")
    assert room.run("grade", "--assignment", "x") == 1
    assert "no hay ninguna tarea" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("config", "flags", "expected"),
    [
        ({}, (None, None), (30, 180)),
        ({"ExecutePreprocessor": {"timeout": 100}}, (None, None), (100, 600)),
        (
            {"Execute": {"timeout": 5}, "ExecutePreprocessor": {"timeout": 9}},
            (None, None),
            (5, 180),
        ),
        ({"Execute": {"timeout": 100}}, (7, None), (7, 180)),
        ({"Execute": {"timeout": -1}}, (None, 50), (50, 50)),
    ],
)
def test_whose_time_limit_holds(config, flags, expected):
    assert time_limits(config, *flags) == expected


def test_the_timeout_in_the_settings_is_obeyed(room, capsys):
    room.submit("slow", room.answered(letters="import time\ntime.sleep(20)\nletters = 4"))
    (settings := room.root / "nbgrader_config.py").write_text("c.Execute.timeout = 'long'")
    assert room.run("grade") == 1 and "timeout = 'long'" in capsys.readouterr().err
    settings.write_text("c.ExecutePreprocessor.timeout = 3")
    assert room.run("grade") == 0
    assert room.rows()["slow"]["status"] == "timeout"
