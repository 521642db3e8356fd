"""What goes back to Moodle and Canvas. docs/course-folder.md says where the formats come from."""

import csv
import zipfile

import nbformat

from .conftest import make_zip


def grade(room, names, roster=""):
    if roster:
        (room.root / "roster.csv").write_text(roster, encoding="utf-8")
    export = make_zip(room.root.parent / "export.zip", dict.fromkeys(names, room.answered()))
    assert room.run("grade", export) == 0


def mark(room, **marks):
    room.type_in({student.replace("_", "-"): cells for student, cells in marks.items()})
    assert room.run("grade") == 0


def table(room, name, *columns):
    with (room.root / "upload/quiz" / name).open(encoding="utf-8", newline="") as stream:
        return [tuple(row[column] for column in columns) for row in csv.DictReader(stream)]


def members(room, name):
    with zipfile.ZipFile(room.root / "upload/quiz" / name) as archive:
        return {member: archive.read(member).decode() for member in archive.namelist()}


def test_moodle_gets_each_page_under_its_own_name_and_only_final_marks(room, capsys):
    starts = [
        "Íñigo Paz_11_assignsubmission_file/",
        "Eva Sol_12_assignsubmission_file_",
        "Participant_13_assignsubmission_file_/",
    ]
    grade(room, [f"{start}quiz.ipynb" for start in starts])
    assert not (room.root / "upload/quiz/moodle-marks.csv").exists()
    mark(room, inigo_paz={"written": "2.5"}, participant_13={"written": "0"})
    assert table(room, "moodle-marks.csv", "Identifier", "Grade", "Identificador") == [
        ("Participant 11", "5.5", "Participante11"),
        ("Participant 13", "3", "Participante13"),
    ]
    pages = members(room, "moodle-feedback.zip")
    assert set(pages) == {f"{start}quiz.html" for start in starts}
    assert pages[f"{starts[0]}quiz.html"] == room.feedback("inigo-paz")
    assert "Provisional total" in pages[f"{starts[1]}quiz.html"]
    *_, where, held = capsys.readouterr().out.splitlines()
    assert "moodle-feedback.zip at “Upload multiple" in where and "moodle-marks.csv at" in where
    assert held == "quiz: marks not final yet, and not exported: 1 (eva-sol)"


def test_a_groups_mark_reaches_each_member_and_a_private_remark_does_not(room):
    roster = "Identifier,Full name,Group\n"
    roster += "Participant 31,Eva Sol,Comets\nParticipant 32,Luis Mar,Comets\n"
    grade(room, ["Comets_31_assignsubmission_file/quiz.ipynb"], roster)  # 31 is the group's too
    mark(room, luis_mar={"written": "4"})
    assert table(room, "moodle-marks.csv", "Identifier", "Grade") == [
        ("Participant 31", "7"),
        ("Participant 32", "7"),
    ]
    assert (room.root / "answers/quiz/why.html").read_text("utf-8").count("<section>") == 1
    mark(room, luis_mar={"adjustment": "-2", "comment": "You did less"})
    assert table(room, "moodle-marks.csv", "Grade") == [("7",), ("5",)]
    (page,) = members(room, "moodle-feedback.zip").values()
    assert "Comets" in page and "did less" not in page and "Total" not in page
    assert room.rows()["eva-sol"]["status"] == "marks-differ"


def test_a_group_with_no_members_exports_no_mark_until_the_roster_gives_them(room, capsys):
    names = ["Group 1_7_assignsubmission_file/quiz.ipynb"]
    grade(room, names, "id,name\nu1,Eva Sol\n")
    assert [row["status"] for row in room.rows().values()] == ["group", "unidentified"]
    mark(room, group_1={"written": "1"})
    assert "not exported, for want of" in capsys.readouterr().out
    assert not list((room.root / "upload").rglob("*.csv"))
    grade(room, names, "id,name,group,email\nu1,Eva Sol,Group 1,e@example.org\n")
    assert table(room, "moodle-gradebook.csv", "Email address", "quiz") == [("e@example.org", "4")]
    assert "not exported" not in capsys.readouterr().out


def test_canvas_gets_its_own_columns_and_file_names(room):
    roster = 'Student,ID,SIS User ID,SIS Login ID,Section,Quiz (55)\n"=Sol, Eva",79,,,A,\n'
    names = ["soleva_LATE_79_9001_quiz-1.ipynb", "anon_aB3xZ_9002_quiz.ipynb"]
    grade(room, names, roster)
    mark(room, **{"79": {"written": "1"}, "anon-ab3xz": {"written": "2"}})
    assert table(room, "canvas-marks.csv", "Student", "ID", "Quiz (55)") == [
        ("Points Possible", "", "7"),
        ("'=Sol, Eva", "79", "4"),
    ]
    files = members(room, "canvas-feedback.zip")
    assert set(files) == set(names)
    nbformat.validate(notebook := nbformat.reads(files[names[0]], as_version=4))
    assert "Total: 4 / 7" in notebook.cells[0].outputs[0].data["text/html"]


def test_a_mark_given_anonymously_follows_the_name_once_it_is_revealed(room):
    roster = "id,name\nu1,Eva Sol\n"
    grade(room, ["anon_aB3xZ_9002_quiz.ipynb"], roster)
    mark(room, anon_ab3xz={"written": "2"})
    grade(room, ["soleva_79_9002_quiz.ipynb"], roster)
    assert table(room, "canvas-marks.csv", "ID", "quiz")[1:] == [("79", "5")]
    rows = room.rows()
    assert rows["u1"]["status"] == "see-row" and rows["u1"]["notes"].endswith("anon-ab3xz")


def test_marks_given_to_a_namesakes_work_are_withdrawn_when_the_roster_is_mended(room):
    files = {
        "Eva Sol_1_assignsubmission_file/quiz.ipynb": room.answered(),
        "Eva Sol_2_assignsubmission_file/quiz.ipynb": room.answered(letters="pass"),
    }
    export = make_zip(room.root.parent / "export.zip", files)
    for numbers in (1, 2), (2, 1):
        roster = "id,name,lms_id\nu1,Eva Sol,{}\nu2,Eva Sol,{}\n".format(*numbers)
        (room.root / "roster.csv").write_text(roster)
        assert room.run("grade", export) == 0
        if numbers == (1, 2):
            mark(room, u1={"written": "4", "comment": "Superb"}, u2={"written": "0"})
    row = room.rows()["u1"]
    assert (row["automatic"], row["written"], row["comment"]) == ("1", "", "")
    assert "other-work" in row["status"] and "comment = Superb; why = 4" in row["notes"]
    assert not (room.root / "upload/quiz/moodle-marks.csv").exists()


def test_a_student_changes_group_only_when_the_teacher_says_so(room):
    files = {
        "Reds_1_assignsubmission_file/quiz.ipynb": room.answered(),
        "Blues_2_assignsubmission_file/quiz.ipynb": room.answered(letters="pass"),
    }
    export = make_zip(room.root.parent / "export.zip", files)
    seen = []
    for group, options in ("Reds", []), ("Blues", []), ("Blues", ["--force"]):
        (room.root / "roster.csv").write_text(f"id,group\nu1,Reds\nu2,Blues\nu3,{group}\n")
        assert room.run("grade", export, *options) == 0
        seen.append((room.rows()["u3"]["automatic"], room.rows()["u3"]["status"]))
    assert seen == [("3", "ok"), ("3", "group-differs"), ("1", "resubmitted")]


def test_another_assignments_numbers_are_not_used(room):
    roster = "Identifier,Full name,Email address\n"
    roster += "Participant 1,Eva Sol,e@example.org\nParticipant 2,Luis Mar,l@example.org\n"
    grade(room, ["Eva Sol_8_assignsubmission_file/quiz.ipynb"], roster)
    mark(room, **{"e@example.org": {"written": "1"}, "l@example.org": {"adjustment": "0"}})
    assert table(room, "moodle-marks.csv", "Identifier") == [("Participant 8",)]
    assert table(room, "moodle-gradebook.csv", "quiz") == [("4",), ("0",)]


def test_a_mark_for_a_pdf_is_pointed_out_when_a_notebook_follows(room):
    room.submit("eva", "", name="quiz.pdf")
    assert room.run("grade") == 0
    mark(room, eva={"adjustment": "6"})
    room.submit("eva", room.answered())
    assert room.run("grade") == 0
    assert room.rows()["eva"]["status"] == "resubmitted out-of-range"
