"""The report: one HTML page that holds its own figures, data and scripts."""

import base64
import gzip
import json
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2

from synthcycle.pipeline.documents import lookup, sources
from synthcycle.pipeline.documents.assumptions import Assume
from synthcycle.pipeline.documents.table import Results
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
    found.filters |= {"embedded": _embedded, "packed": _packed}
    found.globals |= {"catalogue": catalogue, "own_page": explorer.own_page}
    found.globals |= lookup.functions(results)
    return found


def render(values: Mapping[str, Any], results: Results) -> str:
    pages = environment(results)
    # An exhibit leaves these as it is shown, and the page ends with those that remain.
    pages.globals |= {f"unshown_{x}": dict(values[x]) for x in ("tables", "figures")}
    plotly = resources.files("plotly") / "package_data" / "plotly.min.js"
    return pages.get_template("report.html.j2").render(
        values,
        explorer=json.dumps(explorer.build(values, results), allow_nan=False),
        plotly=plotly.read_text(encoding="utf-8"),
    )


def _embedded(svg: str) -> str:
    """Escaped only where it must be, which takes less room than base64."""
    compact = " ".join(Path(svg).read_text(encoding="utf-8").split())
    return "data:image/svg+xml," + quote(compact, safe=" /:;=,()")


def _packed(text: str) -> str:
    """For explorer.js to unpack. As it is, the plotting library would double the page's size."""
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
