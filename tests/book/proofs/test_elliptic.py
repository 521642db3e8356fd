import re

import numpy as np
import pytest

import cesco_lib as cl
from cesco_book.proofs import Refuted, ellipse
from cesco_book.proofs._formulas import NUMBERED
from cesco_book.proofs.elliptic import DEFINITIONS

SIX = ["I", "II", "III", "IV", "V", "VI"]


@pytest.fixture(scope="module")
def paper():
    return ellipse()


def exactly_equal(paper, left, right):
    """The algebra's own verdict, with no help from sampling."""
    return paper.algebra.is_zero(
        paper.meaning(paper.parse(left)) - paper.meaning(paper.parse(right))
    )


@pytest.mark.parametrize("tag", ["S", *map(str, range(1, 27)), *SIX])
def test_every_number_of_the_paper_is_proved(paper, tag):
    assert paper.numbered(tag).tag == tag


@pytest.mark.parametrize("tag", SIX)
def test_any_flipped_sign_is_refuted(paper, tag):
    left, *_, right = NUMBERED[tag][1][0].split("=")
    flips = [
        right[: sign.start()] + {"+": "-", "-": "+"}[sign[0]] + right[sign.end() :]
        for sign in re.finditer(r"[+-]", right)
    ]
    for wrong in [f"-({right})", *flips]:
        assert not exactly_equal(paper, left, wrong)
        with pytest.raises(Refuted):
            paper.prove(f"{left} = {wrong}")


NODE_TERM = "(r**2*cos(i) - x**2 - y**2)/(C*r**2*sin(i)*cos(i))"
ALONG, ACROSS = "(x*cos(Omega) + y*sin(Omega))", "(y*cos(Omega) - x*sin(Omega))"
ERRATA = {
    "4: the sign in beta": (
        "-z*cos(Omega)*tan(i/2)/C",
        f"{{}}*{NODE_TERM}*z*cos(Omega)"
        f" + {ACROSS}*{ALONG}*((m_2*xi - m_1*eta)*cos(i) - x)/(C*r**2*cos(i)**2)",
        ("1", "-1"),
    ),
    "5: the power of cos i in gamma": (
        f"{ACROSS}*tan(i/2)/C",
        f"{ACROSS}*({NODE_TERM} + {ALONG}*(n_2*xi - n_1*eta)/(C*r**2*cos(i)**{{}}))",
        ("2", "1"),
    ),
    "6: the 2 in the rate of the true anomaly": (
        "D(theta)",
        "(e*p*rdot + (p - r)*r*D(e) - e*r*D(p))"
        "/({}*e*r*(p - (1 - e)*r)*sqrt((1 + e)/(1 - e))*tan(E/2))",
        ("2", "1"),
    ),
}


@pytest.mark.parametrize("erratum", ERRATA)
def test_slips_of_the_text_are_refuted_and_their_corrections_proved(paper, erratum):
    left, right, (transcribed, corrected) = ERRATA[erratum]
    assert not exactly_equal(paper, left, right.format(transcribed))
    assert not paper.equal(left, right.format(transcribed))
    assert paper.equal(left, right.format(corrected))


@pytest.mark.parametrize("symbol", DEFINITIONS)
def test_the_ellipse_satisfies_each_definition_in_every_quadrant(paper, symbol):
    assert paper.equal(*DEFINITIONS[symbol].split("="))


def test_the_points_tried_reach_every_quadrant_of_every_angle(paper):
    for angle in ("E", "theta", "Omega", "omega", "u", "2*i"):
        values = [float(paper.sample(angle, seed)) for seed in range(64)]
        assert set(np.floor_divide(values, np.pi / 2) % 4) == {0, 1, 2, 3}


@pytest.mark.parametrize(
    "claim",
    [
        "Omega = atan2(-C_x, C_y)",  # the same tangent, the opposite quadrant
        "Omega = atan(C_x/(-C_y))",
        "tan(theta/2) = sqrt(((1 + e)*r - p)/(p - (1 - e)*r))",  # only for 0 < E < π
        "D(E) = n*a/r",  # only on the unperturbed ellipse
        "D(xi) = xidot",
        "d_a_fixed_epsilon(x) = x/a",
    ],
)
def test_claims_that_hold_only_in_part_are_refuted(paper, claim):
    assert not paper.equal(*claim.split("="))


@pytest.mark.parametrize("integrand", ["a**3/r**3", "a**5/r**5*cos(2*theta)", "x*z", "xdot**2"])
def test_averages_agree_with_quadrature(paper, integrand):
    arguments = ("a", "e", "i", "Omega", "omega", "n")
    values = (1.3, 0.4, 0.7, 2.0, -1.0, 0.9)
    E = cl.solve_kepler(np.linspace(0, 2 * np.pi, 256, endpoint=False), 0.4)
    expected = np.mean(paper.function(integrand, *arguments, "E")(*values, E))
    assert paper.function(f"avg({integrand})", *arguments)(*values) == pytest.approx(expected)


def test_series_hold_to_their_order_and_no_further(paper):
    series = "cos(M) + e*(cos(2*M) - 1)"
    assert paper.equal("cos(theta)", f"{series} + O(e**2)")
    assert not paper.equal("cos(theta)", f"{series} + O(e**3)")
    assert paper.equal("(1 - sqrt(1 - e**2))/e", "e/2 + O(e**3)")
    assert not paper.equal("(1 - sqrt(1 - e**2))/e", "O(e**2)")
