"""Prints what a package exports, with members and parameters, from its sources and stubs."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path


def is_public(name: str) -> bool:
    return not name.startswith("_") or name.endswith("__")


def parameters(name: str, function: ast.FunctionDef) -> Iterator[str]:
    """Each way to pass each argument: `#1` by position, and `name=` by keyword."""
    given = function.args
    positional = given.posonlyargs + given.args
    first_optional = len(positional) - len(given.defaults)
    ways = [(f"#{at}", at >= first_optional) for at in range(len(positional))]
    for at, it in enumerate(given.args, len(given.posonlyargs)):
        ways += [(f"{it.arg}=", at >= first_optional), (f"#{at} is {it.arg}", False)]
    for it, default in zip(given.kwonlyargs, given.kw_defaults):
        ways.append((f"{it.arg}=", default is not None))
    ways += [(stars, False) for stars, it in [("*", given.vararg), ("**", given.kwarg)] if it]
    for way, is_optional in ways:
        yield f"{name}({way})"
        if is_optional:
            yield f"{name}({way}) is optional"


def definitions(body: list[ast.stmt], owner: str = "") -> Iterator[str]:
    for node in body:
        if isinstance(node, ast.ClassDef) and is_public(node.name):
            yield from definitions(node.body, f"{owner}{node.name}.")
        elif isinstance(node, ast.FunctionDef) and is_public(node.name):
            yield owner + node.name
            # A property that became a method would keep its name and its `self`.
            if any(ast.unparse(it) == "property" for it in node.decorator_list):
                yield f"{owner}{node.name} is a property"
            else:
                yield from parameters(owner + node.name, node)
            for it in ast.walk(node):
                is_set = isinstance(it, ast.Attribute) and isinstance(it.ctx, ast.Store)
                if is_set and is_public(name := ast.unparse(it).removeprefix("self.")):
                    yield owner + name
        elif isinstance(node, ast.Assign) and owner:
            yield owner + ast.unparse(node)


def exports(module: ast.Module) -> list[str]:
    for node in module.body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return list(ast.literal_eval(node.value))
    raise SystemExit("the package has no __all__")


def main(package: Path) -> None:
    modules = {path.name: ast.parse(path.read_bytes()) for path in package.glob("*.py*")}
    exported = exports(modules["__init__.py"])
    print(*exported, sep="\n")
    for module in modules.values():
        for line in definitions(module.body):
            if line.replace("(", ".").split(".")[0] in exported:
                print(line)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
