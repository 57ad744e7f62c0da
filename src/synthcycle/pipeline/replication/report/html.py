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

from synthcycle.pipeline import catalogue
from synthcycle.pipeline.documents import sources
from synthcycle.pipeline.documents.table import Results
from synthcycle.pipeline.replication.report import explorer


def render(values: Mapping[str, Any], results: Results) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(sources.REPORT),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"embedded": _embedded, "packed": _packed}
    environment.globals |= {"catalogue": catalogue, "own_page": explorer.own_page}
    # An exhibit leaves these as it is shown, and the page ends with those that remain.
    environment.globals |= {f"unshown_{x}": dict(values[x]) for x in ("tables", "figures")}
    plotly = resources.files("plotly") / "package_data" / "plotly.min.js"
    return environment.get_template("report.html.j2").render(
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
