"""From a formula as a student writes it to the Python notation that the prover reads."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from fractions import Fraction

from cesco_book.proofs._notation import FUNCTIONS

from ._limits import LARGEST
from ._verdicts import Unusable

_LONGEST = 2000  # characters: far more than anyone types
_LONGEST_RESPELLED = 2 * _LONGEST  # asin and acos repeat their argument, so nesting doubles it
_QUOTED = 40  # characters of an unknown name in a message: half a line
# A decimal is taken for a fraction only if it agrees with a simple one to nearly all of a float's
# 16 digits, which hardly ever happens by chance.
_LARGEST_DENOMINATOR, _FRACTION_ERROR = 10_000, 1e-14
_SUPERSCRIPT = re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SUBSCRIPT = re.compile("_?([₀-₉]+)")
# ϖ goes first because Unicode's normal form, and so Python, would turn it into π.
_SIGNS = str.maketrans(
    {"ϖ": "varpi", "^": "**", "√": " sqrt", "÷": "/", "\\": " ", "½": "(1/2)"}
    | dict.fromkeys("−–", "-")
    | dict.fromkeys("·⋅×", "*")
    | dict.fromkeys("[{", "(")
    | dict.fromkeys("]}", ")")
)
_SYNONYMS = {
    other: name
    for name, others in {
        "sin": "sen",
        "sinh": "senh",
        "tan": "tg",
        "tanh": "tgh",
        "cot": "cotg ctg cotan",
        "csc": "cosec",
        "log": "ln",
        "asin": "arcsin arcsen",
        "acos": "arccos",
        "atan": "arctan arctg",
        "atan2": "arctan2",
        "sqrt": "raiz raíz",
        "abs": "Abs",
        "lam": "lambda lamda",
        "epsilon": "varepsilon",
        "theta": "vartheta",
        "phi": "varphi",
    }.items()
    for other in others.split()
}
# Functions that the prover lacks, in terms of those that it has.
_REWRITTEN = {
    "sec": "(1/cos({0}))",
    "csc": "(1/sin({0}))",
    "sech": "(1/cosh({0}))",
    "coth": "(1/tanh({0}))",
    "abs": "sqrt(({0})**2)",
    "asin": "atan2({0}, sqrt(1 - ({0})**2))",
    "acos": "atan2(sqrt(1 - ({0})**2), {0})",
}
_FUNCTIONS = {*FUNCTIONS, *_REWRITTEN, "sqrt"}
# 2e-3 is a number, as in Python, but 2e-3e is 2·e − 3·e.
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+(?![\w.]))?|[^\W\d]\w*|\*\*|\S")


def in_python(text: str, symbols: Collection[str], operators: Collection[str]) -> str:
    """Respell a formula that may use these symbols and operators.

    >>> in_python("2a sen²(ϖ) − √(1 − e^2)", {"a", "e", "varpi"}, ())
    '2 * a * (sin(varpi)**2) - sqrt(1 - e ** 2)'
    """
    if len(text) > _LONGEST:
        raise Unusable("too large")
    if "=" in text:
        raise Unusable("equation")
    text = _SUPERSCRIPT.sub(lambda match: f"^{unicodedata.normalize('NFKC', match[0])} ", text)
    text = _SUBSCRIPT.sub(r"_\1", text)
    text = "".join(map(_latin, unicodedata.normalize("NFKC", text.translate(_SIGNS))))
    tokens = [t if t in symbols else _SYNONYMS.get(t, t) for t in _TOKEN.findall(text)]
    stream = iter([*tokens, ")"])
    respelled = _group(stream, {*_FUNCTIONS, *operators}, symbols)
    if next(stream, None) is not None:
        raise Unusable("unreadable")
    return respelled


def _latin(character: str) -> str:
    match unicodedata.name(character, "").split():
        case ["GREEK", "SMALL", "LETTER", name]:
            return name.lower()
        case ["GREEK", "CAPITAL", "LETTER", name]:
            return name.capitalize()
    return character


def _group(tokens: Iterator[str], functions: set[str], symbols: Collection[str]) -> str:
    """Respell up to the closing bracket, putting in the * of each implied product."""
    parts: list[str] = []
    after_operand = in_denominator = False
    for token in tokens:
        if token == ")":
            return " ".join(parts)
        if token in ("+", "-", "*", "/", "**", "@", ","):
            if token != "**" and after_operand:
                in_denominator = token == "/"
            parts.append(token)
            after_operand = False
            continue
        operand = _operand(token, tokens, functions, symbols)
        if after_operand:
            if in_denominator:
                raise Unusable("ambiguous")
            if token[0] in ".0123456789":  # "1 000" or "e 2" is a slip, not a product
                raise Unusable("unreadable")
            parts.append("*")
        if len(operand) > _LONGEST_RESPELLED:
            raise Unusable("too large")
        parts.append(operand)
        after_operand = True
    raise Unusable("unreadable")


def _operand(token: str, rest: Iterator[str], functions: set[str], symbols: Collection[str]) -> str:
    if token == "(":
        return f"({_group(rest, functions, symbols)})"
    if token in symbols or token == "pi":
        return token
    if token in functions:
        bracket, power = next(rest, ""), ""
        if bracket == "**":  # sin^2(x)
            power, bracket = next(rest, ""), next(rest, "")
        if bracket != "(" or (power and not power.isdecimal()):
            raise Unusable("unreadable")
        call = _REWRITTEN.get(token, token + "({0})").format(_group(rest, functions, symbols))
        return f"({call}**{power})" if power else call
    if token.isidentifier():
        raise Unusable("unknown name", token[:_QUOTED])
    return _number(token)


def _number(token: str) -> str:
    """A decimal stands for itself, unless it is a float's attempt at a fraction such as 1/3."""
    try:
        value = float(token)
    except ValueError:
        raise Unusable("unreadable") from None
    if value > LARGEST:
        raise Unusable("too large")
    simple = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    if simple.denominator > 1 and abs(simple - value) < _FRACTION_ERROR * value:
        return f"({simple})"
    return token
