"""The report: one HTML page that holds its own figures, data and scripts."""

import base64
import gzip
import json
import re
from collections.abc import Mapping
from functools import partial
from importlib import resources
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from synthcycle.pipeline.documents import lookup, sources
from synthcycle.pipeline.documents.assumptions import Assume
from synthcycle.pipeline.documents.table import VERDICT_NAMES, Results
from synthcycle.pipeline.replication import catalogue
from synthcycle.pipeline.replication.report import explorer


def environment(results: Results) -> jinja2.Environment:
    found = jinja2.Environment(
        loader=jinja2.FileSystemLoader(sources.REPORT),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        extensions=[Assume],
        trim_blocks=True,
        lstrip_blocks=True,
    )
    found.filters |= {"embedded": _embedded, "packed": _packed, "opening": _opening}
    found.globals |= {"catalogue": catalogue, "own_page": explorer.own_page}
    found.globals |= {"verdict_names": VERDICT_NAMES, **lookup.functions(results)}
    return found


def render(values: Mapping[str, Any], results: Results) -> str:
    pages = environment(results)
    # An exhibit leaves these as it is shown, and the page ends with those that remain.
    pages.globals |= {f"unshown_{x}": dict(values[x]) for x in ("tables", "figures")}
    pages.globals["links"] = partial(explorer.links, values)
    plotly = resources.files("plotly") / "package_data" / "plotly.min.js"
    return pages.get_template("report.html.j2").render(
        values,
        explorer=json.dumps(explorer.build(values, results), allow_nan=False),
        plotly=plotly.read_text(encoding="utf-8"),
    )


def _opening(caption: str) -> str:
    """A caption's first sentences, which say what its figure shows, as the picture's alt text."""
    first = re.match(r".{60,}?[.?](?= [A-Z(]|$)", caption)
    return first[0] if first else caption


def _embedded(svg: str) -> Markup:
    """Escaped only where it must be, which takes less room than base64, with places to 0.01 pt."""
    text = re.sub(r"<!--.*?-->", "", Path(svg).read_text(encoding="utf-8"), flags=re.DOTALL)
    text = re.sub(r' [dxy]="[^"]*"', lambda place: re.sub(r"(\.\d\d)\d+", r"\1", place[0]), text)
    text = " ".join(text.split()).replace("> <", "><").replace("'", "&apos;").replace('"', "'")
    return Markup("data:image/svg+xml," + quote(text, safe=" /:;=,()'"))


def _packed(text: str) -> str:
    """For explorer.js to unpack. As it is, the plotting library would double the page's size."""
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
