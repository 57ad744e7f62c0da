"""One zip file with what a journal asks for: code, data, results and paper."""

import zipfile
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from pathlib import Path

import yaml

from synthcycle.common.files import atomic
from synthcycle.pipeline.documents import sources
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.config import FILE, Unchecked, stored
from synthcycle.pipeline.running.settings import Config
from synthcycle.project import PACKAGE, ROOT
from synthcycle.sources import local

#: From the checkout or the installed package.
_PROJECT = (
    "README.md LICENSE Makefile Snakefile environment.yml pyproject.toml requirements.lock "
    "benchmarks config/README.md data/bundled data/expected data/published docs paper profiles "
    "tests workflow"
)
#: The run's products lie apart. In their own places, Snakemake would not compute them again.
_DEPOSITED = Path("deposited")
_UNWANTED = ("__pycache__", "_project", "build")

Members = Iterator[tuple[Path, Path]]  # a name in the archive, and the file or folder


def pack(target: Path, used: Config, found: status.Records, products: Iterable[Path]) -> None:
    """Unpacked, it repeats the run with no network and no file from outside its folder."""
    config = deepcopy(dict(used.record))
    members = _project() | {_DEPOSITED / path: path for path in products}
    members |= dict(_data(config["datasets"], found)) | dict(_template(config["paper"], "template"))
    for name, study in config["studies"].items():
        members |= dict(_template(study, f"template/{name}"))
    overridden = config != stored().record
    settings = yaml.safe_dump(config, sort_keys=False) if overridden else FILE.read_bytes()
    with (
        atomic(target) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed,
    ):
        packed.writestr(f"synthcycle/{FILE.as_posix()}", settings)
        for name, path in sorted(dict(_files(members)).items()):
            packed.write(path, f"synthcycle/{name.as_posix()}")


def project_files() -> list[Path]:
    """What it packs of the checkout or the installed package."""
    return [path for _, path in _files(_project())]


def _project() -> dict[Path, Path]:
    return {Path(name): ROOT / name for name in _PROJECT.split()} | {
        Path("src/synthcycle"): PACKAGE
    }


def _data(datasets: Unchecked, found: status.Records) -> Members:
    """The copies that the run read. An own file from outside gets a new path in `datasets`."""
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
        yield place, path
        yield local.receipt_path(place), local.receipt_path(path)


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
