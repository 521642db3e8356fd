import re

import pytest

import cesco_lib as cl
from cesco_book.proofs import Refuted, hyperbola

# The field of `Rates`, the derivative, and its value.
SIX = [
    ("a", "D(a)", "-2/(n*a)*R_epsilon"),
    ("e", "D(e)", "sqrt(e**2 - 1)/(n*a**2*e)*(sqrt(e**2 - 1)*R_epsilon + (R_epsilon + R_varpi))"),
    ("i", "D(i)", "-1/(C*sin(i))*R_Omega - tan(i/2)/C*(R_epsilon + R_varpi)"),
    ("node", "D(Omega)", "1/(C*sin(i))*R_i"),
    ("varpi", "D(varpi)", "tan(i/2)/C*R_i - sqrt(e**2 - 1)/(n*a**2*e)*R_e"),
    (
        "epsilon",
        "D(epsilon) + t*D(n)",
        "2/(n*a)*R_a - sqrt(e**2 - 1)*(1 + sqrt(e**2 - 1))/(n*a**2*e)*R_e + tan(i/2)/C*R_i",
    ),
]
each_equation = pytest.mark.parametrize(
    ("left", "right"), [row[1:] for row in SIX], ids=[row[0] for row in SIX]
)


@pytest.fixture(scope="module")
def comet():
    return hyperbola()


@each_equation
def test_is_proved(comet, left, right):
    assert comet.prove(f"{left} = {right}").kind == "proved"


@each_equation
def test_any_flipped_sign_is_refuted(comet, left, right):
    flips = [
        right[: sign.start()] + {"+": "-", "-": "+"}[sign[0]] + right[sign.end() :]
        for sign in re.finditer(r"[+-]", right)
    ]
    for wrong in [f"-({right})", *flips]:
        with pytest.raises(Refuted):
            comet.prove(f"{left} = {wrong}")
    # The algebra says so too, with no help from sampling.
    assert not comet.algebra.is_zero(comet.meaning(comet.parse(f"{left} + ({right})")))


@pytest.mark.parametrize("seed", range(8))
def test_the_library_computes_the_proved_rates(comet, seed):
    def at(*texts):
        return [float(comet.sample(text, seed)) for text in texts]

    el = cl.Elements.from_state(at("x", "y", "z"), at("xdot", "ydot", "zdot"), *at("mu"))
    assert [el.a, el.e, el.mean_anomaly] == pytest.approx(at("a", "e", "M"), rel=1e-10)
    rates = cl.planetary_rates(el, at("R_x", "R_y", "R_z"))
    proved = {field: at(right)[0] for field, _, right in SIX}
    assert rates._asdict() == pytest.approx(proved, rel=1e-9)
