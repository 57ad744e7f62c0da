"""Imports run one way across the whole package, as docs/contributing.md draws it."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "src" / "synthcycle"
#: A module may import from its own line and from those above. The longest name that fits counts.
LAYERS = [
    "errors project moved",
    "common limits bundled",
    "core",
    "methods periods",
    "reading",
    "sources",
    "fitting",
    "diagnostics",
    "fitting.fitted",
    "inference",
    "simulation",
    "plots",
    "display",
    "fitting.result fitting.estimation fitting.staggered fitting.groups",
    "pipeline",
    "cli",
    "pipeline.replication",
]
#: A result's `plot()` loads the code that draws it when it is called.
UPWARDS = {("inference", "plots")}
RANKS = {name: rank for rank, line in enumerate(LAYERS) for name in line.split()}
FILES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
    if path.parent != PACKAGE or not path.stem.startswith("__")
}


def imported(nodes):
    """The package's modules that these statements name."""
    names = set()
    for node in nodes:
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            whole = {f"{node.module}.{alias.name}" for alias in node.names}
            names |= {x if x.removeprefix("synthcycle.") in FILES else node.module for x in whole}
    return {name.removeprefix("synthcycle.") for name in names if name.startswith("synthcycle.")}


TREES = {name: ast.parse(path.read_bytes()) for name, path in FILES.items()}
ANYWHERE = {name: imported(ast.walk(tree)) for name, tree in TREES.items()}
ON_LOADING = {name: imported(tree.body) for name, tree in TREES.items()}


def layer(module):
    return max((name for name in RANKS if f"{module}.".startswith(f"{name}.")), key=len)


def test_the_package_uses_no_released_name_of_a_moved_module():
    assert {x for found in ANYWHERE.values() for x in found} - set(FILES) == set()


@pytest.mark.parametrize("importing", RANKS)
def test_a_layer_imports_none_that_follows_it(importing):
    wrong = [
        f"{module} imports {other}"
        for module, found in ANYWHERE.items()
        for other in found
        if layer(module) == importing
        and RANKS[layer(other)] > RANKS[importing]
        and (other in ON_LOADING[module] or (importing, layer(other)) not in UPWARDS)
    ]
    assert wrong == []


def test_no_module_imports_itself_in_a_circle():
    graph = {name: found - {name} for name, found in ON_LOADING.items()}
    graphlib.TopologicalSorter(graph).prepare()  # raises, with the circle


def test_few_modules_lie_loose():
    assert len(list(PACKAGE.glob("[a-z]*.py"))) <= 6


def test_only_the_replication_and_examples_name_the_originals_studies():
    def is_example(node):
        return isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "EXAMPLES"

    named = [
        f"{module}: {line.strip()}"
        for module, tree in TREES.items()
        if layer(module) != "pipeline.replication"
        for node in tree.body
        if not is_example(node)
        for line in ast.unparse(node).splitlines()
        if re.search("germany|hong.?kong", line, re.IGNORECASE) and ">>>" not in line
    ]
    assert named == []
