"""One zip file with what a journal asks for: code, data, results and paper."""

import os
import time
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from pathlib import Path

import yaml

from synthcycle.common.files import atomic
from synthcycle.pipeline.documents import sources
from synthcycle.pipeline.publishing import deposit
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.config import FILE, Unchecked, stored
from synthcycle.pipeline.running.settings import Config
from synthcycle.project import PACKAGE, ROOT
from synthcycle.sources import local

#: From the checkout or the installed package.
_PROJECT = (
    "CITATION.cff README.md LICENSE Makefile Snakefile environment.yml pyproject.toml "
    "requirements.lock benchmarks config/README.md data/bundled data/expected data/published docs "
    "figures/released paper profiles tests workflow"
)
#: The run's products lie apart. In their own places, Snakemake would not compute them again.
_DEPOSITED = Path("deposited")
_LOGS = {_DEPOSITED / "logs": Path("logs"), _DEPOSITED / "logs/snakemake": Path(".snakemake/log")}
_UNWANTED = ("__pycache__", "_project", "build")

Members = Iterator[tuple[Path, Path]]  # a name in the archive, and the file or folder


def pack(
    target: Path,
    used: Config,
    found: status.Records,
    products: Iterable[Path],
    *,
    public: bool = False,
    wheels: Path | None = None,
) -> None:
    """Unpacked, it repeats the run with no file from outside its folder.

    A `public` one lacks the data that may not be passed on. With `wheels`, it needs no index.
    """
    config, products = deepcopy(dict(used.record)), list(products)
    data, unsettled = _data(config["datasets"], found), deposit.restricted(used, found)
    left_out = unsettled if public else []
    members = _project() | _beside_papers(used, products) | _LOGS
    members |= dict(_template(config["paper"], "template"))
    for name, study in config["studies"].items():
        members |= dict(_template(study, f"template/{name}"))
    for name, (place, path) in data.items():
        if name not in left_out:
            members |= {place: path, local.receipt_path(place): local.receipt_path(path)}
    if wheels:
        members[Path("wheels")] = wheels
    files = dict(_files(members))
    for name in left_out:  # a file of the user's may lie in a folder of the project
        for place, _ in _files(dict([data[name]])):
            files.pop(place, None)

    made = dict(_files({_DEPOSITED / path: path for path in products}))
    shown = [name for name, study in used.studies.items() if study.data not in left_out]
    texts = {x: deposit.without_series(path, shown) for x, path in made.items() if left_out}
    files |= {name: path for name, path in made.items() if name not in texts}
    overridden = config != stored().record
    texts[FILE] = (
        yaml.safe_dump(config, sort_keys=False).encode() if overridden else FILE.read_bytes()
    )
    texts[_DEPOSITED / "README.md"] = deposit.page(
        config["datasets"],
        found,
        data,
        left_out=left_out,
        unsettled=unsettled,
        wheels_for=(wheels / "platform.txt").read_text().strip() if wheels else None,
    ).encode()
    _write(target, files, texts)
    if unsettled and not public:
        print(
            f"Nothing says that these datasets may be passed on: {', '.join(unsettled)}. Check "
            "their terms before you publish the archive, or run `make archive-public`."
        )


def _write(target: Path, files: Mapping[Path, Path], texts: Mapping[Path, bytes | None]) -> None:
    with (
        atomic(target) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed,
    ):
        for name, path in sorted(files.items()):
            method = zipfile.ZIP_STORED if path.suffix == ".whl" else None  # a zip already
            packed.write(path, f"synthcycle/{name.as_posix()}", method)
        for name, text in texts.items():
            if text is not None:
                entry = zipfile.ZipInfo(f"synthcycle/{name.as_posix()}", time.localtime()[:6])
                entry.external_attr = 0o644 << 16  # the default is for its owner alone
                packed.writestr(entry, text, zipfile.ZIP_DEFLATED)


def project_files() -> list[Path]:
    """What it packs of the checkout or the installed package."""
    return [path for _, path in _files(_project())]


def _project() -> dict[Path, Path]:
    return {Path(name): ROOT / name for name in _PROJECT.split()} | {
        Path("src/synthcycle"): PACKAGE
    }


def _data(datasets: Unchecked, found: status.Records) -> dict[str, tuple[Path, Path]]:
    """The copy of each that the run read: its place in the archive, and its path.

    An own file from outside gets a new path in `datasets`.
    """
    copies = {}
    for name, record in found.items():
        dataset, label = datasets[name], record["source"]
        if not record["available"] or dataset.get("bundled"):
            continue
        path = place = local.locate(dataset, label)
        if label.startswith("SYNTHCYCLE_DATA/"):
            place = local.RAW / label.removeprefix("SYNTHCYCLE_DATA/")
        elif not _is_inside(path) and local.is_own(dataset):
            place = local.RAW / name / path.resolve().name
            dataset["file"] = place.as_posix()
        elif not _is_inside(path):
            place = local.RAW / local.file_name(dataset)
        copies[name] = place, path
    return copies


def _beside_papers(used: Config, products: list[Path]) -> dict[Path, Path]:
    """What each paper needs beside it to compile. A run copies it there only if it has TeX."""
    members: dict[Path, Path] = {}
    for paper in (path for path in products if path.suffix == ".tex"):
        study = used.studies.get(paper.parent.name) if paper.parts[0] == "results" else None
        own = study.template if study else used.paper.template
        beside = {Path(name): path for name, path in sources.support_files(own).items()}
        for path in sources.typeset_files(own) - set(beside.values()):
            beside[Path(os.path.relpath(path, Path(own or "").parent))] = path
        members |= {_DEPOSITED / paper.parent / x: y for x, y in beside.items() if _is_inside(x)}
    return members


def _template(paper: Unchecked, place: str) -> Members:
    """A template of the user's own. One from outside moves to `place`, and `paper` says so."""
    if paper.get("template"):
        template = Path(paper["template"])
        folder = template.parent if _is_inside(template) else Path(place)
        paper["template"] = (folder / template.name).as_posix()
        for path in sources.files_in(template.parent) | {template}:
            yield folder / path.relative_to(template.parent), path


def _is_inside(path: Path) -> bool:
    return not path.is_absolute() and ".." not in path.parts


def _files(members: Mapping[Path, Path]) -> Members:
    for name, top in members.items():
        for path in top.rglob("*") if top.is_dir() else [top]:
            parts = path.relative_to(top).parts
            if path.is_file() and not any(x.startswith(".") or x in _UNWANTED for x in parts):
                yield name.joinpath(*parts), path
