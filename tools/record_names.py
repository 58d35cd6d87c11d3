"""Writes a release's public names and arguments for `test_released_names.py` to check.

    git archive --prefix=release/ COMMIT | tar -x -C FOLDER
    python -m tools.record_names FOLDER/release > tests/released_names/COMMIT.txt

Run it where the extra `speech` is installed. A line holds a module, then its names.
`f(a,b=,*,c=)` takes `a` and `b` in that order and `c` by name, and needs only `a`.
"""

import ast
import importlib
import inspect
import sys
from enum import Enum
from pathlib import Path

from pydantic import BaseModel


def _modules(checkout):
    for path in sorted((checkout / "bot").rglob("*.py")):
        parts = path.relative_to(checkout).with_suffix("").parts
        if "migrations" not in parts:
            yield ".".join(parts).removesuffix(".__init__"), path


def _defined(statements):
    """Yield each public name that these statements define, with its statement."""
    for statement in statements:
        match statement:
            case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.ClassDef(name):
                names = [name]
            case ast.Assign(targets):
                found = (each for target in targets for each in ast.walk(target))
                stored = (each for each in found if isinstance(each, ast.Name))
                names = [each.id for each in stored if isinstance(each.ctx, ast.Store)]
            case ast.AnnAssign(ast.Name(name)):
                names = [name]
            case _:
                names = []
        yield from ((name, statement) for name in names if not name.startswith("_"))


def _arguments(function):
    """Return the arguments in brackets, or nothing where Python does not know them."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return ""
    written = []
    for each in parameters:
        if each.name == "self":
            continue
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            continue
        if each.kind == each.KEYWORD_ONLY and "*" not in written:
            written.append("*")
        written.append(each.name if each.default is each.empty else f"{each.name}=")
    return f"({','.join(written)})"


def _entries(owner, statements, prefix=""):
    for name, statement in _defined(statements):
        found = getattr(owner, name, None)
        if isinstance(statement, ast.ClassDef):
            has_own_call = not issubclass(found, Enum | BaseModel)
            yield prefix + name + (_arguments(found) if has_own_call else "")
            yield from _entries(found, statement.body, f"{prefix}{name}.")
        elif isinstance(statement, ast.FunctionDef | ast.AsyncFunctionDef):
            yield prefix + name + (_arguments(found) if callable(found) else "")
        elif hasattr(owner, name) or name in getattr(owner, "model_fields", ()):
            yield prefix + name


def lines_for(checkout):
    """Yield a line for each module of this checkout, which must be the `bot` that is imported."""
    for name, path in _modules(checkout):
        module = importlib.import_module(name)
        if Path(module.__file__).resolve() != path.resolve():
            sys.exit(f"{name} was imported from {module.__file__}, which is not in {checkout}.")
        statements = ast.parse(path.read_text(encoding="utf-8")).body
        yield " ".join([name, *dict.fromkeys(_entries(module, statements))])


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    sys.stdout.writelines(f"{line}\n" for line in lines_for(Path(sys.argv[1])))
