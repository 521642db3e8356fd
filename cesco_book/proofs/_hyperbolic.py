"""One body on an osculating hyperbola, with a < 0 as in `Elements` and at JPL."""

from ._theory import Theory
from .elliptic import (
    DEFINITIONS,
    ELEMENTS,
    FREE_IN_SPACE,
    PREMISE,
    RELATIONS,
    SPACE,
    add_partials_of_R,
)

# From the elements to the state: what takes the place of (2) and (3).
HYPERBOLA = {
    "xi": "a*(cosh(H) - e)",
    "eta": "-a*sqrt(e**2 - 1)*sinh(H)",
    "xidot": "-n*a**2/r*sinh(H)",
    "etadot": "n*a**2/r*sqrt(e**2 - 1)*cosh(H)",
    "r": "a*(1 - e*cosh(H))",
    "rdot": "n*a**2/r*e*sinh(H)",
    "p": "a*(1 - e**2)",
    "C": "n*a**2*sqrt(e**2 - 1)",
    "M": "e*sinh(H) - H",
    "epsilon": "M - n*t + varpi",
    "epsilon_I": "M - rho + varpi",
    "mu": "-n**2*a**3",
    "nt": "n*t",
}


def hyperbola() -> Theory:
    """A fresh theory with the symbols of `ellipse`, and the hyperbolic anomaly H for E.

    >>> comet = hyperbola()
    >>> comet.equal("D(a)", "-2/(n*a)*R_epsilon"), comet.equal("D(a)", "2/(n*a)*R_epsilon")
    (True, False)
    """
    third_law = {"n": "-n**2*a**3 = mu"}
    theory = Theory(
        free={"a": (-3.0, -0.5), "e": (1.0, 4.0), "n": (0.5, 2.0), "H": (-3.0, 3.0)}
        | FREE_IN_SPACE,
        values=HYPERBOLA | SPACE,
        constants="mu",
        rates=PREMISE,
        definitions=_without_E(DEFINITIONS) | third_law | {"H": "e*sinh(H) = r*rdot/(n*a**2)"},
        coordinates=" ".join([*ELEMENTS, "nt"]),
        relations=_without_E(RELATIONS) | third_law | {"H": "e*sinh(H) - H = M"},
        positive=["-a", "e - 1", "e + 1", "e*cosh(H) - 1", "e*cosh(H) + 1", "sin(i)"],
    )
    add_partials_of_R(theory, ELEMENTS)
    return theory


def _without_E(equations: dict[str, str]) -> dict[str, str]:
    return {name: equation for name, equation in equations.items() if name != "E"}
