"""What the released commits answered, and whether today's code still answers it.

An answer may gain keys, rows and columns. It may not lose one, or change a value.
To pin more, run the new test with RECORD_RELEASE set to the commit, and with the `src` of a clone
of that commit on PYTHONPATH.
"""

import json
import math
import os
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd

import synthcycle

FIRST, SECOND = "daae79e", "4d0d5bf"
RECORDING = os.environ.get("RECORD_RELEASE")
FOLDER = Path(__file__).parent / "recorded"
#: The checkout whose code is under test.
PROJECT = Path(synthcycle.__file__).parents[2]
#: The tolerance that the release's docs give for `verify`.
RELATIVE, ABSOLUTE = 1e-6, 1e-7


class Recorded:
    """The answers in one file of `recorded/`, by name."""

    def __init__(self, release, subject):
        self.release, self.path = release, FOLDER / release / f"{subject}.json"
        self.answers = {}
        if self.path.exists():
            self.answers = json.loads(self.path.read_text(encoding="utf-8"))

    def values(self, name, found):
        """Fail unless `found` holds every value that the release gave under this name."""
        found = plain(found)
        self._record(name, found)
        self._report(differences(found, self.answers[name], name))

    def names(self, name, found):
        """Fail unless `found` has every name that the release had. The order is free."""
        found = set(map(str, found))
        self._record(name, sorted(found))
        self._report(f"{name}: {gone} is gone" for gone in self.answers[name] if gone not in found)

    def table(self, name, found, keys, rows=12):
        """Pin a long table's columns, and about `rows` of its rows, spread evenly."""
        self.names(f"{name} columns", found.columns)
        if self.release == RECORDING:
            assert not found.duplicated(keys).any(), f"{keys} do not identify the rows of {name}"
            found = found.iloc[np.linspace(0, len(found) - 1, min(rows, len(found))).astype(int)]
        self.values(name, keyed(found, keys))

    def _record(self, name, answer):
        if self.release != RECORDING:
            return
        require_release()
        assert answer not in ({}, []), f"{name} would pin nothing"
        self.answers[name] = answer
        lines = [
            f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
            for key, value in sorted(self.answers.items())
        ]
        self.path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")

    def _report(self, problems):
        problems = list(problems)
        heading = f"{len(problems)} break(s) with commit {self.release}:"
        assert not problems, "\n".join([heading, *problems[:20]])


def require_release():
    """Answers recorded from later code would pin whatever that code broke."""
    command = ["git", "-C", PROJECT, "rev-parse", "HEAD"]
    commit = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert commit.startswith(RECORDING), f"Record with the code of commit {RECORDING} only."


def keyed(table, keys):
    """A table, or a list of rows, indexed by its key columns as one text."""
    table = pd.DataFrame(table)
    labels = [" ".join(map(str, row)) for row in table[keys].itertuples(index=False)]
    return table.drop(columns=keys).set_axis(labels)


def plain(value):
    """As JSON holds it: a table by column and then by row, and numbers to ten digits."""
    if isinstance(value, pd.DataFrame | pd.Series | dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | pd.Index):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return float(f"{value:.10g}") if math.isfinite(value) else str(value)
    return value if value is None or isinstance(value, int | str) else str(value)


def differences(found, released, place):
    if isinstance(released, dict) and isinstance(found, dict):
        for key, value in released.items():
            if key in found:
                yield from differences(found[key], value, f"{place} > {key}")
            else:
                yield f"{place}: {key} is gone"
    elif isinstance(released, list) and isinstance(found, list) and len(found) == len(released):
        for position, pair in enumerate(zip(found, released, strict=True)):
            yield from differences(*pair, f"{place} > {position}")
    elif not _same(found, released):
        yield f"{place}: is {found!r}, was {released!r}"


def _same(found, released):
    if isinstance(found, int | float) and isinstance(released, int | float):
        return abs(found - released) <= ABSOLUTE + RELATIVE * abs(released)
    return found == released
