"""Invented rows in the columns of JPL's ELEMENTS.NUMBR, .UNNUM and .COMET."""

import pytest

ORBIT = "59396  2.7700000 0.08000000  10.50000  73.60000  80.30000 247.5000000  3.53  0.12 JPL 1"
COMET = "1.25000000 0.90000000 162.10000 130.40000 283.10000"


def table(names, others, *rows):
    rule = " ".join("-" * width for width in (len(names), 7, 10, 10, 9, 9, 9, 11, 5))
    lines = [f"{name:{len(names)}} {rest}" for name, rest in rows]
    return "\n".join([f"{names} Epoch {others} Ref", rule, *lines, ""])


def asteroids(names, *rows):
    return table(names, "     a          e        i         w        Node        M    H  G", *rows)


@pytest.mark.parametrize(
    ("names", "row", "name"),
    [
        (" Num   Name             ", "     1 Ceres", "1 Ceres"),
        (" Num   Name             ", "  4596 1981 QB", "4596 1981 QB"),
        ("Designation  ", "  1927 LA", "1927 LA"),
    ],
)
def test_asteroids(read, doubts, by_rebound, same_state, names, row, name):
    text = asteroids(names, (row, ORBIT), ("Other", ORBIT))
    (body,) = read(text, names=name)
    assert (body.name, body.epoch) == (name, 2459396.5)
    same_state(body, by_rebound(10.5, 80.3, 73.6, 247.5, a=2.77, e=0.08), 1e-13)
    assert not doubts(text)


def test_comets(read, by_rebound, same_state):
    modern, ancient = read(
        table(
            "Num  Name".ljust(43),
            "     q           e        i         w        Node          Tp      ",
            ("  1P/Halley", f"  59503  {COMET} 20210906.25000 JPL 1"),
            ("    C/-146 P1", f"-732091  {COMET} -1460628.00000 JPL 1"),
        )
    )
    same_state(modern, by_rebound(162.1, 283.1, 130.4, a=12.5, e=0.9, T=-39.75))
    same_state(ancient, by_rebound(162.1, 283.1, 130.4, a=12.5, e=0.9, M=0))


@pytest.mark.parametrize("bad", [ORBIT[:66], ORBIT.replace("73.60000", " " * 8), "a note"])
def test_a_damaged_row(refusal, bad):
    message = refusal(asteroids("Designation  ", ("1927 LA", ORBIT), ("1935 UZ", bad)))
    assert message.startswith("line 4:")
    assert "fixed columns" in message
