"""Refreshing what is committed for readers who do not run the pipeline."""

import re
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from synthcycle.common.files import write_bytes, write_text
from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.publishing import markdown
from synthcycle.pipeline.publishing.manifest import not_run
from synthcycle.pipeline.replication.release import (
    coverage_block,
    expected,
    race_block,
    results_block,
)
from synthcycle.pipeline.running import config

PDF = Path("paper/build/paper.pdf")
FIGURES = Path("figures/released")


def refresh(
    results: Mapping[str, pd.DataFrame], manifest: Mapping[str, Any], values: Mapping[str, Any]
) -> str:
    if reasons := _objections(manifest):
        raise SynthcycleError(" ".join(["Nothing was released.", *reasons]))
    exhibits = results["exhibits"].fillna("")
    expected.store(results)
    write_bytes("paper/paper.pdf", PDF.read_bytes())
    shutil.rmtree(FIGURES, ignore_errors=True)
    for name, figure in values["figures"].items():
        write_bytes(FIGURES / f"{name}.pdf", Path(figure["file"]).read_bytes())
    write_bytes("docs/gaps.svg", Path(values["figures"]["gaps"]["svg"]).read_bytes())
    _replace_block(Path("README.md"), "verdict", [f"- {line}" for line in values["verdict"]])
    listed = markdown.table(exhibits.columns.str.capitalize(), exhibits.to_numpy())
    _replace_block(Path("docs/exhibits.md"), "exhibits", listed)
    _replace_block(Path("docs/results.md"), "results", results_block.lines())
    _replace_block(Path("docs/race.md"), "race", race_block.lines(results))
    _replace_block(Path("docs/intervals.md"), "coverage", coverage_block.lines(results))
    return "Released: data/expected, paper/paper.pdf, and what the README and the docs quote."


def _objections(manifest: Mapping[str, Any]) -> list[str]:
    reasons = []
    if stopped := not_run(manifest):
        reasons.append(f"This did not run: {', '.join(stopped)}. See results/summary.txt.")
    if not manifest["tex_engine"]:
        reasons.append("There is no PDF. Install latexmk or tectonic.")
    committed = config.stored().record
    used = manifest["config"]
    if changed := [key for key in used if used[key] != committed[key] and key != "require_data"]:
        reasons.append(f"The run overrode {', '.join(changed)}. Run with config/config.yaml alone.")
    return reasons


def _replace_block(path: Path, name: str, lines: list[str]) -> None:
    block = re.compile(rf"(?<=<!-- {name} -->\n).*?(?=<!-- /{name} -->)", re.DOTALL)
    text, count = block.subn(lambda _: "\n".join([*lines, ""]), path.read_text(encoding="utf-8"))
    if not count:
        raise SynthcycleError(f"{path} has lost its <!-- {name} --> markers. Put them back.")
    write_text(path, text)
