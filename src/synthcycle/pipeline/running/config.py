"""Reading the config, and checking it before it becomes typed settings."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from synthcycle import methods
from synthcycle.bundled import bundled_names
from synthcycle.common.files import StrPath
from synthcycle.errors import ConfigError
from synthcycle.pipeline.running import schema
from synthcycle.pipeline.running.settings import Config, typed
from synthcycle.project import ROOT
from synthcycle.sources.local import origin_mistakes

#: Keys and values as YAML gives them, before they are checked.
Unchecked = dict[str, Any]

FILE = Path("config/config.yaml")
SCHEMA = ROOT / "workflow" / "schemas" / "config.schema.yaml"
_STUDIES = ("studies", "published_studies")


def read(file: Path = FILE) -> Unchecked:
    """The file's settings as they are written. Raises ConfigError if it is not YAML."""
    try:
        given = yaml.safe_load(file.read_bytes())
    except OSError as error:
        raise ConfigError(
            f"{file} cannot be read: {error.strerror}. Run in the folder that holds it."
        ) from error
    except (yaml.YAMLError, ValueError) as error:
        marks = [getattr(error, name, None) for name in ("context_mark", "problem_mark")]
        lines = " to ".join(dict.fromkeys(str(mark.line + 1) for mark in marks if mark))
        place = f"{file}, line {lines}" if lines else file
        raise ConfigError(
            f"{place}: {getattr(error, 'problem', error)}. Indent "
            "with spaces, put text that holds a colon in quotes, and save the file as UTF-8."
        ) from error
    if not isinstance(given, dict):
        raise ConfigError(f"{file} holds no keys with values. See config/README.md.")
    return given


def stored() -> Config:
    """The config of a run that overrides nothing."""
    return resolve(read())


def resolve(given: Mapping[str, Any], files: Iterable[StrPath] = ()) -> Config:
    """The config in full. `files` are those it was read from. Raises ConfigError on a mistake."""
    rules = yaml.safe_load(SCHEMA.read_bytes())
    study = rules["properties"]["studies"]["additionalProperties"]["properties"]
    study["method"]["enum"] = list(methods.forecasts())
    config: Unchecked = schema.complete(given, rules)
    repeated = [line for file in dict.fromkeys(files) for line in schema.repeated_keys(Path(file))]
    refuse(repeated + schema.mistakes(config, rules))
    refuse(list(_name_inline_datasets(config)))
    refuse(list(_broken_references(config)))
    for _, name, entry in _entries(config, *_STUDIES, "datasets"):
        entry.setdefault("title", name)
    return typed(config)


def refuse(mistakes: list[str]) -> None:
    if mistakes:
        lines = "".join(f"\n  {mistake}" for mistake in mistakes)
        raise ConfigError(f"The config needs correcting (see config/README.md):{lines}")


def _entries(config: Unchecked, *sections: str) -> list[tuple[str, str, Unchecked]]:
    return [(x, name, entry) for x in sections for name, entry in (config[x] or {}).items()]


def _name_inline_datasets(config: Unchecked) -> Iterator[str]:
    """A study's `data` may be a path or a whole dataset. It then takes the study's name."""
    for section, name, study in _entries(config, *_STUDIES):
        data = study["data"]
        if isinstance(data, str) and (data in config["datasets"] or not _is_path(data)):
            continue
        if name in config["datasets"]:
            yield f"{section}.{name}.data would replace datasets.{name}. Rename one of them."
        dataset = {"file": data} if isinstance(data, str) else data
        title = Path(dataset["file"]).name if "file" in dataset else dataset.get("bundled", "FRED")
        config["datasets"][name], study["data"] = {"title": title} | dataset, name


def _is_path(text: str) -> bool:
    return "." in text or "/" in text or (bool(text) and Path(text).is_dir())


def _broken_references(config: Unchecked) -> Iterator[str]:
    published = config["published_studies"] or {}
    links = [("only", name, "studies") for name in config["only"] if name not in published]
    links += [(f"published_studies.{x}.data", y["data"], "datasets") for x, y in published.items()]
    for name, study in config["studies"].items():
        links.append((f"studies.{name}.data", study["data"], "datasets"))
        links += [(f"studies.{name}.other_data", data, "datasets") for data in study["other_data"]]
        if "twin_of" in study:
            links.append((f"studies.{name}.twin_of", study["twin_of"], "studies"))
    if config["backtest"]:
        links.append(("backtest.data", config["backtest"]["data"], "datasets"))
    links += [(f"donor_names.{k}", v, "datasets") for k, v in (config["donor_names"] or {}).items()]
    for key, name, section in links:
        if name not in config[section]:
            cure = schema.suggestion(name, list(config[section]))
            yield f"{key} names {name!r}, which is not under {section}. {cure}"

    for name, dataset in config["datasets"].items():
        yield from origin_mistakes(name, dataset)
        if "bundled" in dataset and dataset["bundled"] not in bundled_names():
            cure = schema.suggestion(dataset["bundled"], bundled_names())
            yield f"datasets.{name}.bundled is {dataset['bundled']!r}. {cure}"
    documents = {"paper": config["paper"]} | {
        f"studies.{x}": y for x, y in config["studies"].items()
    }
    for key, entry in documents.items():
        if (template := entry.get("template")) and not Path(template).is_file():
            yield f"{key}.template is {template!r}, and there is no such file. Correct the path."
