"""Which names a piece of code binds, reads and changes, as far as its text can tell."""

import ast
import gc
import threading
import warnings
from collections.abc import Iterator, Mapping

from IPython.core.inputtransformer2 import TransformerManager

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
DEFINITIONS = (*FUNCTIONS, ast.ClassDef)
SCOPES = (*DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_PARSING = threading.Lock()
_ONLY_SHOW = {"print", "display", "plt", "ax"}


def parsed(source: str) -> ast.Module:
    """A cell's code, magics and all; nothing, if it is not valid."""
    # In Python 3.11 a collection during a parse lets in another thread's, and one of them fails.
    with _PARSING, warnings.catch_warnings(action="ignore"):
        gc.disable()
        try:
            return ast.parse(TransformerManager().transform_cell(source))  # type: ignore[no-untyped-call]
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return ast.Module([], [])
        finally:
            gc.enable()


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
        elif isinstance(node, (*DEFINITIONS, ast.ExceptHandler, ast.MatchAs, ast.MatchStar)):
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
    """The names of the objects that this code may change in place, and of classes that do it.

    >>> code = "a.sort()\\nc = d.mean()\\nprint(e)\\nfor f in g: f[0] = h"
    >>> sorted(maybe_changed(parsed(code).body))
    ['a', 'f', 'g']
    """
    nodes = [node for statement in statements for node in ast.walk(statement)]
    changed = {name for node in nodes for name in _changed_by(node)}
    for kind in (node for node in nodes if isinstance(node, ast.ClassDef)):
        methods = [m for m in kind.body if isinstance(m, FUNCTIONS) and "init__" not in m.name]
        changed |= {kind.name} if "self" in maybe_changed(list(methods)) else set()
    functions = {node.name: node for node in nodes if isinstance(node, FUNCTIONS)}
    while True:
        more = {name for node in nodes for name in _aliases(node, changed, functions)} - changed
        if not more:
            return changed
        changed |= more


def _changed_by(node: ast.AST) -> set[str]:
    match node:
        case ast.Expr(value=ast.Call() as call) if not _holders(call.func) & _ONLY_SHOW:
            return _holders(call.func, *call.args, *(keyword.value for keyword in call.keywords))
        case ast.AugAssign(target=target) | ast.keyword(arg="out", value=target):
            return _holders(target)
        case ast.Attribute(attr="pop" | "popitem" | "setdefault" | "append"):
            return _holders(node)
        case (
            ast.Attribute(ctx=ast.Store() | ast.Del()) | ast.Subscript(ctx=ast.Store() | ast.Del())
        ):
            return _holders(node)
    return set()


def _aliases(node: ast.AST, changed: set[str], functions: Mapping[str, ast.AST]) -> set[str]:
    """The names of objects that this node hands to a name which is changed."""
    match node:
        case ast.For(target=target, iter=value) if _holders(target) & changed:
            return mentioned(value)
        case ast.Assign(targets=targets, value=value):
            named = [t for t in targets if isinstance(t, (ast.Name, ast.Tuple))]
            return _holders(value) if _holders(*named) & changed else set()
        case ast.Call(func=ast.Name(id=name), args=args) if name in functions:
            takes = {arg.arg for arg in ast.walk(functions[name]) if isinstance(arg, ast.arg)}
            return _holders(*args) if takes & changed else set()
    return set()


def _holders(*nodes: ast.AST) -> set[str]:
    """The names of the objects that these expressions are, or are parts of."""
    names = set()
    for node in nodes:
        match node:
            case ast.Name(id=name):
                names.add(name)
            case ast.Attribute(value=whole) | ast.Subscript(value=whole) | ast.Starred(value=whole):
                names |= _holders(whole)
            case ast.Tuple(elts=parts) | ast.List(elts=parts):
                names |= _holders(*parts)
    return names
