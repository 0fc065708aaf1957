"""No modules import each other in a circle, not even for annotations or inside functions."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parent.parent


def modules():
    paths = (
        path for package in ("labmu", "budgets", "simulations") for path in (ROOT / package).rglob("*.py")
    )
    return {".".join(p.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): p for p in paths}


def imported_by(path, known):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import, which this test cannot follow."
            for alias in node.names:
                yield name if (name := f"{node.module}.{alias.name}") in known else node.module


def test_no_modules_import_each_other_in_a_circle():
    known = modules()
    assert "budgets.models" in known
    graph = {name: set(imported_by(path, known)) for name, path in known.items()}
    TopologicalSorter(graph).prepare()  # raises a CycleError that lists the circle
