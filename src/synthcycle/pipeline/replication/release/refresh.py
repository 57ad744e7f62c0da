"""Refreshing what is committed for readers who do not run the pipeline."""

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from synthcycle.common.files import write_bytes, write_text
from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.documents import assumptions
from synthcycle.pipeline.publishing import markdown
from synthcycle.pipeline.publishing.manifest import not_run
from synthcycle.pipeline.replication.release import expected, race_record, results_block
from synthcycle.pipeline.running import config

PDF = Path("paper/build/paper.pdf")
FIGURES = Path("figures/released")


def refresh(
    results: Mapping[str, pd.DataFrame],
    manifest: Mapping[str, Any],
    values: Mapping[str, Any],
    documents: Sequence[str] = (),
) -> str:
    """`documents` are the rendered paper and report, which must break no assumption."""
    if reasons := _objections(manifest, documents):
        raise SynthcycleError(" ".join(["Nothing was released.", *reasons]))
    pages = _pages(results["exhibits"].fillna(""), values)
    expected.store(results)
    write_text(race_record.PATH, race_record.source(results["horse_race_horizon_choice"]))
    write_bytes("paper/paper.pdf", PDF.read_bytes())
    shutil.rmtree(FIGURES, ignore_errors=True)
    for name, figure in values["figures"].items():
        write_bytes(FIGURES / f"{name}.pdf", Path(figure["file"]).read_bytes())
    write_bytes("docs/gaps.svg", Path(values["figures"]["gaps"]["svg"]).read_bytes())
    for path, page in pages.items():
        write_text(path, page)
    return "Released: data/expected, paper/paper.pdf, and what the README and the docs quote."


def _objections(manifest: Mapping[str, Any], documents: Sequence[str]) -> list[str]:
    reasons = assumptions.notices(*documents)
    if reasons:
        reasons.append("Search paper/ for those words, and correct the sentence that follows them.")
    if stopped := not_run(manifest):
        reasons.append(f"This did not run: {', '.join(stopped)}. See results/summary.txt.")
    if not manifest["tex_engine"]:
        reasons.append("There is no PDF. Install latexmk or tectonic.")
    committed = config.stored().record
    used = manifest["config"]
    if changed := [key for key in used if used[key] != committed[key] and key != "require_data"]:
        reasons.append(f"The run overrode {', '.join(changed)}. Run with config/config.yaml alone.")
    return reasons


def _pages(exhibits: pd.DataFrame, values: Mapping[str, Any]) -> dict[Path, str]:
    """The README and the docs, with their generated blocks filled."""
    blocks = {
        "README.md": ("verdict", [f"- {line}" for line in values["verdict"]]),
        "exhibits.md": (
            "exhibits",
            markdown.table(list(exhibits.columns.str.capitalize()), exhibits.to_numpy()),
        ),
        "results.md": ("results", results_block.lines()),
    }
    pages = {}
    for path in Path("README.md"), *Path("docs").glob("*.md"):
        try:
            page = markdown.with_tables(path.read_text(encoding="utf-8"), values["tables"])
            pages[path] = (
                markdown.with_block(page, *blocks[path.name]) if path.name in blocks else page
            )
        except SynthcycleError as error:
            raise SynthcycleError(f"Nothing was released. {path}: {error}") from error
    return pages
