"""Each model's `Parameters`, loaded without its kernels.

Importing a model imports numba, which would add 60 MB to every Snakemake process, also to the two
that wait beside each job on a cluster.
"""

import ast
from functools import cache
from pathlib import Path
from typing import Any

from pedlaw.crowd import models
from pedlaw.support.validation import Checked


@cache
def parameters_without_kernels(model: str) -> type[Checked]:
    """Return the class `Parameters` of one of `model_names()`."""
    return definition_in(Path(models.__file__).with_name(f"{model}.py"), "Parameters")


def definition_in(path: Path, name: str) -> Any:
    """Return what a Python file calls `name`, running only the statements that it depends on."""
    module = ast.parse(path.read_bytes(), path)
    defined = {statement: _names_defined(statement) for statement in module.body}
    needed: set[str] = set()
    found = {name, "*"}  # `import *` may define any name
    while found - needed:
        needed |= found
        module.body = [statement for statement, names in defined.items() if names & needed]
        found = {node.id for node in ast.walk(module) if isinstance(node, ast.Name)}
    namespace: dict[str, Any] = {"__name__": __name__, "__package__": models.__name__}
    exec(compile(module, path, "exec"), namespace)
    return namespace[name]


def _names_defined(node: ast.AST) -> set[str]:
    match node:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return {name}
        case ast.alias(name=name, asname=alias):
            return {alias or name.partition(".")[0]}
        case ast.Name(id=name, ctx=ast.Store()):
            return {name}
        case (
            ast.Subscript(value=ast.Name(id=name), ctx=ast.Store())
            | ast.Attribute(value=ast.Name(id=name), ctx=ast.Store())
            | ast.Expr(value=ast.Call(func=ast.Attribute(value=ast.Name(id=name))))
        ):  # such as `LIMITS["k"] = 5` and `LIMITS.update(k=5)`
            return {name}
    return {name for child in ast.iter_child_nodes(node) for name in _names_defined(child)}
