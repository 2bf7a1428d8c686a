import ast
import graphlib
from pathlib import Path

import jitney


def imported(file):
    """Every name that may be a module, also those that are imported late or only for their types."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_no_sibling_modules_import_each_other():
    package = Path(jitney.__file__).parent
    uses = {}
    for file in [*package.rglob("*.py"), *package.rglob("*.pyi")]:
        here = file.relative_to(package.parent).with_suffix("").parts
        for name in imported(file):
            there = tuple(name.split("."))
            differs = [own != other for own, other in zip(here, there, strict=False)]
            if there[0] == "jitney" and any(differs):
                depth = differs.index(True) + 1
                uses.setdefault(here[:depth], set()).add(there[:depth])
    order = list(graphlib.TopologicalSorter(uses).static_order())
    assert order.index(("jitney", "_errors")) < order.index(("jitney", "_network"))
