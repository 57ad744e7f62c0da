"""Measurements as Markdown, with a verdict on each limit."""

import os
import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path

from benchmarks.processes import Usage
from synthcycle.common.files import write_text
from synthcycle.pipeline.publishing import markdown

_PACKAGES = ("numpy", "numba", "statsmodels", "cvxpy", "snakemake")


@dataclass
class Section:
    """What jobs cost, for the docs, and the limits that catch a slowdown, for the terminal."""

    details: list[str] = field(default_factory=list)
    limits: list[tuple[str, str, str, str]] = field(default_factory=list)
    missed: bool = False

    def at_most(self, what: str, value: float, limit: float, unit: str) -> None:
        self._judge(what, f"{number(value)} {unit}", f"at most {limit:,g}", value <= limit)

    def at_least(self, what: str, value: float, limit: float, unit: str) -> None:
        self._judge(what, f"{number(value)} {unit}", f"at least {limit:,g}", value >= limit)

    def _judge(self, what: str, measured: str, limit: str, met: bool) -> None:
        self.limits.append((what, measured, limit, "yes" if met else "**no**"))
        self.missed |= not met

    def costs(self) -> str:
        return "\n\n".join(self.details)

    def verdicts(self) -> str:
        return table(("", "Measured", "Limit", "Met"), self.limits) if self.limits else ""


def number(value: float) -> str:
    """Three digits, or all of those before the point."""
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    cells = ([number(x) if isinstance(x, float) else str(x) for x in row] for row in rows)
    return "\n".join(markdown.table(header, cells))


def usage_table(heading: str, usages: Mapping[str, Usage]) -> str:
    rows = [(name, used.seconds, used.cpu_seconds, used.peak_mb) for name, used in usages.items()]
    return table((heading, "Seconds", "CPU seconds", "Peak MB"), rows)


def machine() -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", details.read_text()) if details.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    packages = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
    return (
        f"{model[1] if model else platform.processor()}, {os.cpu_count()} cores, {memory:.0f} GB, "
        f"{platform.system()} {platform.machine()}. Python {platform.python_version()}, {packages}."
    )


def replace_blocks(path: Path, blocks: Mapping[str, str]) -> None:
    """Rewrite what stands between `<!-- name -->` and `<!-- /name -->`, for each name."""
    text = path.read_text(encoding="utf-8")
    for name, content in blocks.items():
        text = markdown.with_block(text, name, ["", content, ""])
    write_text(path, text)
