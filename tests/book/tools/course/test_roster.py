import pytest

from cesco_book.tools.course._roster import Student, read_roster


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,name\n007,José Peña\n", "utf-8"),
        ("Curso 2027\r\n\r\n Legajo ;Apellidos;Nombre\r\n007;Peña;José\r\n;;\r\n", "cp1252"),
        ("First name\tLast name\tID number\tEmail address\nJosé\tPeña\t007\ta@b.c\n", "utf-16"),
        ("ID,Student,Section\n,Pontos possíveis,\n007,José Peña,A\n", "utf-8"),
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


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('"First name","Last name","ID number","Email address"\nEva,Paz,,e@x.es\n', "e@x.es"),
        ("Identificador,Nombre completo,Estado\nParticipante9,Eva Paz,Enviado\n", "eva-paz"),
        (
            "Student,ID,SIS User ID,SIS Login ID,Section,quiz (3)\n,,,,,Manual Posting\n"
            '  Points Possible,,,,,7\n"Paz, Eva",12,,,A,\n"Student, Test",13,,,A,\n',
            "12",
        ),
    ],
)
def test_the_systems_own_exports(tmp_path, text, expected):
    (path := tmp_path / "roster.csv").write_text(text)
    (student,) = read_roster(path)
    assert student.id == expected and student.is_called("Eva Paz")
