import pytest

from cesco_book.tools.course._roster import Student, read_roster


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,name\n007,José Peña\n", "utf-8"),
        ("Curso 2027\r\n\r\n Legajo ;Apellidos;Nombre\r\n007;Peña;José\r\n;;\r\n", "cp1252"),
        ("First name\tLast name\tID number\tEmail address\nJosé\tPeña\t007\ta@b.c\n", "utf-16"),
        ("Student,ID,Section\n  Points Possible,,\nJosé Peña,007,A\n", "utf-8-sig"),
    ],
)
def test_however_it_was_saved(tmp_path, text, encoding):
    (path := tmp_path / "roster.csv").write_bytes(text.encode(encoding))
    assert read_roster(path) == [Student("007", "José Peña")]


def test_a_number_saved_as_a_float(tmp_path):
    (path := tmp_path / "roster.csv").write_text("id,lms_id\na,4710.0\nb,\nc,10 200\n")
    assert [student.lms_id for student in read_roster(path)] == ["4710", "", "10 200"]


def test_lists_in_two_encodings_pasted_together(tmp_path):
    path = tmp_path / "roster.csv"
    path.write_bytes("id,name\n1,José\n".encode() + "2,Begoña\n".encode("cp1252"))
    assert [student.name for student in read_roster(path)] == ["José", "Begoña"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name\nAna\n", "no header line"),
        ("id,name\n../x,Ana\n", "line 2: the id '../x'"),
        ("id,name\n,Ana\n", "line 2: the id ''"),
        ("id,name\nana,Ana\nANA,Anna\n", "line 3: the id 'ANA' repeats"),
        ("id,name\n1,Gil, Ana\n", "line 2: .* past the last column"),
    ],
)
def test_refusals(tmp_path, text, message):
    (path := tmp_path / "roster.csv").write_text(text)
    with pytest.raises(ValueError, match=message):
        read_roster(path)
