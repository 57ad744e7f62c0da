"""The source that a job runs. Its hash makes an edited module re-run the jobs that use it."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from synthcycle.project import PACKAGE

#: The table of methods takes each one's colour from here, for the modules that draw.
LOOKS = PACKAGE / "methods" / "looks.py"
#: A result loads these inside its `plot()` or `to_html()`. A job that draws imports them itself.
_ON_DEMAND = ("synthcycle.plots.", "synthcycle.display.page.")
_READERS = ("synthcycle.read", "synthcycle.sources.panel", "synthcycle.sources.acquisition")


def digest(files: Iterable[Path]) -> str:
    """A hash of the files' content, whatever their order or place."""
    hashes = sorted(hashlib.sha256(file.read_bytes()).digest() for file in files)
    return hashlib.sha256(b"".join(hashes)).hexdigest()[:16]


@cache
def of_script(script: Path) -> str:
    return digest(closure(script))


def starter(script: Path) -> list[str]:
    """What goes before the script on Python's command line. Only a user's file may need Arrow."""
    own = [script, *(x for x in closure(script) if x.is_relative_to(PACKAGE / "pipeline"))]
    reads_files = any(name.startswith(_READERS) for file in own for name in _names(file))
    return [] if reads_files else ["-m", "synthcycle.pipeline.running.start"]


@cache
def closure(script: Path) -> set[Path]:
    """The script, and every synthcycle module that it imports, directly or not.

    What only draws counts for the jobs that draw, so that a new colour repeats no estimate.
    """
    found, waiting = set(), [script]
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += _imported_files(file)
    draws = any(name.startswith("matplotlib") for file in found for name in _names(file))
    return found if draws else found - {LOOKS}


@cache
def importable() -> Path:
    """A folder that holds synthcycle and nothing else, for another environment's PYTHONPATH."""
    link = Path(".snakemake", "source", PACKAGE.name)
    if link.resolve() != PACKAGE:
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(PACKAGE)
    return link.parent


@cache
def _names(file: Path) -> list[str]:
    return list(_imports(ast.parse(file.read_bytes())))


@cache
def _imported_files(file: Path) -> list[Path]:
    names = [name.split(".") for name in _names(file)]
    stems = {
        "/".join(parts[1:end])
        for parts in names
        if parts[0] == "synthcycle"
        for end in range(1, len(parts) + 1)
    }
    return [path for stem in stems for path in _module_files(stem)]


@cache
def _module_files(stem: str) -> list[Path]:
    return [x for x in (PACKAGE / stem / "__init__.py", PACKAGE / f"{stem}.py") if x.is_file()]


def _imports(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING"):
        skipped = _ON_DEMAND if isinstance(node, ast.FunctionDef) else ()
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from (x for x in _imports(child) if not f"{x}.".startswith(skipped))
