"""A study's own paper: its template, filled from its result tables. See docs/templates.md."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from markupsafe import Markup

from synthcycle import __version__, methods
from synthcycle.common.files import write_bytes
from synthcycle.pipeline.documents import latex, sources
from synthcycle.pipeline.documents.table import table
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.studies.figures import MOST_DONORS, Figures
from synthcycle.pipeline.studies.prose import split_label
from synthcycle.plots import style


def write(
    outputs: Mapping[str, Path],
    study: StudySettings,
    data: Mapping[str, str],
    results: Mapping[str, pd.DataFrame],
    words: Mapping[str, Any],
) -> None:
    """The `tex`, the `references` and the `figures` that it shows. `data` has a title and label."""
    template = sources.study_template(study.template)
    environment = latex.environment({}, template.parent, outputs["tex"].parent, results)
    figures = Figures(results, study, data["label"])
    outputs["figures"].mkdir(parents=True, exist_ok=True)

    def part(kind: str, name: str, place: str, values: Mapping[str, Any]) -> Markup:
        found = environment.get_template(f"parts/{kind}.tex.j2")
        return Markup(found.render({**values, "name": Markup(name), "place": Markup(place)}))

    def figure(name: str, caption: str, place: str = "!htb") -> Markup:
        _require(name, results)
        with style.journal():
            style.save(getattr(figures, name)(), outputs["figures"] / f"{name}.pdf")
        path = Markup(f"{outputs['figures'].name}/{name}.pdf")
        return part("figure", name, place, {"caption": caption, "path": path})

    def tabulated(name: str, caption: str, lines: list[list[str]], note: str = "") -> Markup:
        found = table(caption, lines[0], lines[1:], note=note, rule="study_paper", source=name)
        return part("table", name, "!htb", found)

    environment.globals |= {"figure": figure, "table": tabulated}
    for kind in "table", "figure":
        environment.globals[f"{kind}_ref"] = lambda name, kind=kind: latex.reference(kind, name)
    entry, (outcome, unit) = methods.get(study.method), split_label(data["label"])
    values = {
        "study": asdict(study) | {"data": data["title"], "outcome": outcome, "unit": unit},
        "method": entry,
        "methods": {name: methods.get(name) for name in methods.names()},
        "words": words,
        "most_donors": MOST_DONORS,
        "version": __version__,
    }
    latex.render(environment, template, values, outputs["tex"])
    bibliography = sources.support_files(study.template)[sources.REFERENCES.name]
    write_bytes(outputs["references"], bibliography.read_bytes())


def _require(figure: str, results: Mapping[str, pd.DataFrame]) -> None:
    if figure not in Figures.READS:
        raise jinja2.UndefinedError(f"there is no figure {figure!r}, only {list(Figures.READS)}")
    for name in "summary", *Figures.READS[figure]:
        if name not in results:
            raise jinja2.UndefinedError(f"figure {figure!r} reads {name}: add that to `needs`")
        if results[name].empty:
            raise jinja2.UndefinedError(
                f"{name} is empty here: guard its figure with has({name!r})"
            )
