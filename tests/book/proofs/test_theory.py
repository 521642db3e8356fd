import pytest

from cesco_book.proofs import Refuted, Theory, Undecided, ellipse


@pytest.fixture
def plain():
    return Theory(free={"x": (-3, 3), "y": (-3, 3), "s": (0, 2)})


@pytest.mark.parametrize(
    "identity",
    [
        "sin(x + 2*y) = sin(x)*cos(2*y) + 2*cos(x)*sin(y)*cos(y)",
        "sin(x/2)**2 = (1 - cos(x))/2",
        "sin(3*x/2 - pi/2) = 3*cos(x/2) - 4*cos(x/2)**3",
        "cosh(x - y) = cosh(x)*cosh(y) - sinh(x)*sinh(y)",
        "sqrt(8*s**3) = 2*sqrt(2)*s*sqrt(s)",
        "1/(1 + sqrt(1 + x**2)) = (sqrt(1 + x**2) - 1)/x**2",
        "d(atan(y/x), x) = -y/(x**2 + y**2)",
        "cross(vector(x, y, s), vector(1, 2, x)) @ vector(x, y, s) = 0",
    ],
)
def test_identities_are_proved_and_their_neighbours_refuted(plain, identity):
    left, right = identity.split("=")
    assert plain.prove(identity).kind == "proved"
    assert not plain.algebra.is_zero(plain.meaning(plain.parse(f"{left} - ({right}) - x/1000")))


def test_a_root_is_not_taken_out_without_its_sign(plain):
    assert not plain.algebra.is_zero(plain.meaning(plain.parse("sqrt(x**2) - x")))
    assert not plain.equal("sqrt(x**2)", "x")


def test_agreement_at_the_points_tried_is_not_a_proof(plain):
    with pytest.raises(Undecided):
        plain.prove("x = x + 1/10**50")


def test_the_failing_link_of_a_chain_is_named(plain):
    with pytest.raises(Refuted, match="Equality 2"):
        plain.prove("2*x = x + x = x**2")


def test_a_definition_that_the_values_contradict_is_refused():
    theory = Theory(
        free={"x": (1, 2)}, values={"w": "x**2"}, rates={"x": "1"}, definitions={"w": "w = x**3"}
    )
    with pytest.raises(ValueError, match="do not satisfy"):
        theory.equal("D(w)", "3*x**2")


def test_definitions_can_be_repeated_but_not_changed(plain):
    plain.define("w = x + y")
    assert plain.define("w = x + y").kind == "definition"
    with pytest.raises(Refuted):
        plain.define("w = x - y")
    with pytest.raises(ValueError, match="another meaning"):
        plain.declare(values={"x": "1"})


def test_refute_shows_an_inequality_and_refuses_a_truth(plain):
    assert plain.refute("x = -x").latex == r"x \neq -x"
    with pytest.raises(Refuted):
        plain.refute("x = x")


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("w = w", "Unknown symbol w"),
        ("2x = x", "Cannot read"),
        ("open('notes') = 0", "Cannot read"),
        ("D(x) = 0", "how x varies"),
        ("x", "equals sign"),
        ("x + vector(1, 2, 3) = 0", "do not fit"),
        ("x = O(s)/s", "outside all brackets"),
    ],
)
def test_bad_input_is_named(plain, formula, message):
    with pytest.raises(ValueError, match=message):
        plain.prove(formula)


def test_what_cannot_be_averaged_is_refused():
    with pytest.raises(Undecided, match="Cannot average"):
        ellipse().equal("avg(E*sin(E))", "1")
