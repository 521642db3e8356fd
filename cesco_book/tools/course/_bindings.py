"""Which names a piece of code binds, reads and changes, as far as its text can tell."""

import ast
from collections.abc import Iterator

from IPython.core.inputtransformer2 import TransformerManager

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_DEFINITIONS = (*FUNCTIONS, ast.ClassDef)
SCOPES = (*_DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def parsed(source: str) -> ast.Module:
    """A cell's code, magics and all; nothing, if it is not valid."""
    try:
        return ast.parse(TransformerManager().transform_cell(source))  # type: ignore[no-untyped-call]
    except (SyntaxError, ValueError, RecursionError):
        return ast.Module([], [])


def _own_nodes(scope: ast.AST) -> Iterator[ast.AST]:
    for node in ast.iter_child_nodes(scope):
        yield node
        if not isinstance(node, SCOPES):
            yield from _own_nodes(node)


def bound(scope: ast.AST) -> set[str]:
    """The names that a cell, function, class or comprehension binds in its own scope.

    >>> sorted(bound(parsed("import a.b\\nfor c in [d for d in e]: f = lambda g: 0")))
    ['a', 'c', 'f']
    """
    names = set()
    for node in _own_nodes(scope):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.add(node.id)
        elif isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, (*_DEFINITIONS, ast.ExceptHandler, ast.MatchAs, ast.MatchStar)):
            names.add(node.name or "*")
        elif isinstance(node, ast.MatchMapping):
            names.add(node.rest or "*")
        elif isinstance(node, (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)):
            names |= {n.target.id for n in ast.walk(node) if isinstance(n, ast.NamedExpr)}
    return names - {"*"}


def mentioned(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def declared_global(tree: ast.AST) -> set[str]:
    return {name for node in ast.walk(tree) if isinstance(node, ast.Global) for name in node.names}


def imports(tree: ast.Module) -> dict[str, str]:
    """For each name that the cell imports, the statement that does it."""
    statements = [node for node in tree.body if isinstance(node, (ast.Import, ast.ImportFrom))]
    return {name: ast.unparse(node) for node in statements for name in bound(node)}


def maybe_changed(statements: list[ast.stmt]) -> set[str]:
    """The names in every statement that may change some object in place.

    >>> sorted(maybe_changed(parsed("a.sort()\\nb[0] = 1\\nc = d.mean()\\nprint(e)").body))
    ['a', 'b']
    """
    return {n for s in statements if any(map(_changes, ast.walk(s))) for n in mentioned(s)}


def _changes(node: ast.AST) -> bool:
    match node:
        case ast.Expr(value=ast.Call(func=ast.Name(id="print" | "display"))):
            return False
        case ast.AugAssign() | ast.Expr(value=ast.Call()) | ast.keyword(arg="out"):
            return True
        case ast.Attribute(attr="pop" | "popitem" | "setdefault" | "append"):
            return True
        case ast.Attribute(ctx=context) | ast.Subscript(ctx=context):
            return not isinstance(context, ast.Load)
    return False
