"""A program as JavaScript. SymPy's printer writes every formula; this file only arranges them."""

import sympy as sp
from sympy.printing.jscode import JavascriptCodePrinter

from ._program import ALONG, COPY, Program, Shape
from ._quantities import Tabulated

_Scope = dict[sp.Symbol, str]


class _Printer(JavascriptCodePrinter):  # type: ignore[misc]
    """The printer of `sympy.jscode`, taught about tables and missing values.

    Controls are printed by position, so nothing that an author typed becomes code.
    """

    def __init__(self, program: Program) -> None:
        super().__init__({"strict": True})
        self._tables = program.tables
        self._names = {control: f"c[{n}]" for n, control in enumerate(program.controls)}
        self._names |= {COPY: "k", ALONG: "s"}

    def _print(self, expr: sp.Basic, **options: object) -> str:
        if isinstance(expr, sp.Dummy):
            return self._names[expr]
        if isinstance(expr, Tabulated):
            indices = ",".join(map(self._print, expr.args))
            return f"tables[{self._tables.index(expr.table)}].{expr.method}({indices})"
        if expr is sp.nan or expr is sp.zoo:
            return "NaN"
        if expr is sp.true or expr is sp.false:
            return str(expr).lower()
        if isinstance(expr, sp.Piecewise):
            cases = (f"({self._print(test)})?({self._print(value)}):" for value, test in expr.args)
            return f"({''.join(cases)}NaN)"
        if isinstance(expr, sp.ITE):
            return "(({})?({}):({}))".format(*map(self._print, expr.args))
        if isinstance(expr, sp.Mod):
            return "((({0})%({1})+({1}))%({1}))".format(*map(self._print, expr.args))
        if isinstance(expr, sp.NumberSymbol):
            return repr(float(expr))
        return str(super()._print(expr, **options))

    def formula(self, expression: sp.Expr) -> str:
        try:
            return self._print(expression)
        except NotImplementedError as error:
            raise ValueError(
                f"the browser cannot compute {expression}: use elementary functions of real "
                "numbers, or tabulate it with lookup"
            ) from error


class _Writer:
    """Declares each step in the outermost loop in which it is constant."""

    def __init__(self, program: Program) -> None:
        outputs = [expression for shape in program.shapes for expression in shape.expressions()]
        originals = list(dict.fromkeys([*program.steps.values(), *outputs]))
        common, reduced = sp.cse(originals, sp.numbered_symbols("x", real=True), order="none")
        self._reduced = dict(zip(originals, reduced, strict=True))
        self._steps = dict(common) | {s: self._reduced[step] for s, step in program.steps.items()}
        self._program, self._printer = program, _Printer(program)
        self._depths = {COPY: 1, ALONG: 2}
        self.outermost: _Scope = {}

    def shape(self, shape: Shape) -> str:
        each_copy: _Scope = {}
        scopes = [self.outermost, each_copy]
        rows = []
        for vertex in shape.vertices:
            each_sample: _Scope = {}
            row = f"[{self._list(vertex, [*scopes, each_sample])}]"
            if ALONG in self._program.sweeps(*vertex):
                limits = f"{self._list(shape.over, scopes)},{shape.samples}"
                row = f"...sweep({limits}).map(s=>{{{block(each_sample, row)}}})"
            rows.append(row)
        limits = self._list(shape.each, scopes) or "0,0"
        return f"wholeNumbers({limits}).map(k=>{{{block(each_copy, '[' + ','.join(rows) + ']')}}})"

    def _list(self, expressions: tuple[sp.Expr, ...], scopes: list[_Scope]) -> str:
        return ",".join(self._code(self._reduced[e], scopes) for e in expressions)

    def _code(self, expression: sp.Expr, scopes: list[_Scope]) -> str:
        for symbol in sorted(expression.free_symbols & self._steps.keys(), key=lambda s: s.name):
            scope = scopes[self._depth(symbol)]
            if symbol not in scope:
                scope[symbol] = self._code(self._steps[symbol], scopes)
        return self._printer.formula(expression)

    def _depth(self, symbol: sp.Symbol) -> int:
        if symbol not in self._depths:
            inputs = self._steps.get(symbol, sp.S.Zero).free_symbols
            self._depths[symbol] = max(map(self._depth, inputs), default=0)
        return self._depths[symbol]


def block(scope: _Scope, result: str) -> str:
    """Declarations, then a return."""
    return "".join(f"const {name}={code};" for name, code in scope.items()) + f"return {result}"


def javascript(program: Program) -> str:
    """The body of a function of (c, tables, sweep, wholeNumbers) that does what `run` does."""
    writer = _Writer(program)
    shapes = ",".join(writer.shape(shape) for shape in program.shapes)
    return block(writer.outermost, f"[{shapes}]")
