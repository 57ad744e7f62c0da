"""Where the documents' templates are."""

import re
from collections.abc import Collection
from pathlib import Path

from synthcycle.errors import ConfigError
from synthcycle.pipeline.running.schema import suggestion
from synthcycle.project import ROOT

TEMPLATES = ROOT / "paper"
REFERENCES = TEMPLATES / "references.bib"
PARTS = TEMPLATES / "parts"
STUDY = TEMPLATES / "study"
WORDS = TEMPLATES / "words"
#: Files that TeX reads from beside a template.
SUPPORT = (".bib", ".bst", ".cls", ".sty")
REPORT = ROOT / "workflow" / "report"
_NEEDS = re.compile(r"\\#\{(?:[^}]*\n)?\s*needs:([^}]*)\}")
#: A file that TeX is told to read, and the endings that it tries.
_INCLUDED = re.compile(r"\\(?:input|include(?:graphics)?)\s*(?:\[[^]]*\])?\{([^{}\\\n]{1,200})\}")
_IMPLIED = ("", ".tex", ".pdf", ".png", ".jpg", ".jpeg", ".eps")


def paper_template(own: str | None) -> Path:
    return Path(own) if own else TEMPLATES / "paper.tex.j2"


def study_template(own: str | None) -> Path:
    return Path(own) if own else STUDY / "paper.tex.j2"


def needs(template: Path, known: Collection[str]) -> list[str] | None:
    """What a template declares in a comment, after `needs:`. None if it declares nothing."""
    found = _NEEDS.findall(template.read_text(encoding="utf-8", errors="replace"))
    names = list(dict.fromkeys(" ".join(found).replace(",", " ").split()))
    for name in names:
        if name not in known:
            cure = suggestion(name, list(known))
            raise ConfigError(f"{template} needs {name!r}, which does not exist. {cure}")
    return names if found else None


def study_files(own: str | None) -> set[Path]:
    """The template of a study, and what it may include."""
    return paper_files(own) if own else files_in(STUDY) | files_in(PARTS) | {REFERENCES}


def paper_files(own: str | None) -> set[Path]:
    """The template, and what it may include from its folder or from ours."""
    return own_files(own) | files_in(TEMPLATES)


def own_files(own: str | None) -> set[Path]:
    """A user's template, and what it may include from its folder."""
    return {Path(own)} | files_in(Path(own).parent) if own else set()


def support_files(own: str | None) -> dict[str, Path]:
    """By name, what TeX needs beside the document. A user's file takes the place of ours."""
    found = [*files_in(TEMPLATES), *own_files(own)]
    return {path.name: path for path in found if path.suffix in SUPPORT}


def typeset_files(own: str | None) -> set[Path]:
    """What TeX may read: those, and the files and pictures that a user's text names."""
    found = set(support_files(own).values())
    if own:
        texts = [path.read_text(encoding="utf-8", errors="replace") for path in own_files(own)]
        for name in _INCLUDED.findall("\n".join(texts)):
            named = (Path(own).parent / f"{name}{suffix}" for suffix in _IMPLIED)
            found |= {path for path in named if path.is_file()}
    return found


def files_in(folder: Path) -> set[Path]:
    return {
        path
        for path in (*folder.glob("*"), *folder.glob("*/*.j2"))
        if path.suffix in (".j2", ".tex", *SUPPORT) and path.is_file()
    }


def report_files() -> set[Path]:
    """The report's templates, scripts and style."""
    return {path for path in REPORT.iterdir() if path.suffix in (".j2", ".js", ".css")}
