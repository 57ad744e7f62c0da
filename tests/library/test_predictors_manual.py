"""docs/predictors.md: its command gives the published German weights, and its code runs."""

import json
import re
import shlex

import pytest

from synthcycle.cli import main
from synthcycle.project import ROOT

PAGE = (ROOT / "docs/predictors.md").read_text(encoding="utf-8")
PUBLISHED = {"Austria": 0.42, "USA": 0.22, "Japan": 0.16, "Switzerland": 0.11, "Netherlands": 0.09}


def block(language, folder):
    found = re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]
    return found.replace("data/raw", folder.as_posix())


@pytest.mark.parametrize("given", [False, True])
def test_the_command_gives_the_published_weights(original_data, capsys, tmp_path, given):
    command = block("sh", original_data).replace("\\\n", "")
    if given:
        command = command.partition("--training")[0] + re.search("`(--importance .*?)`", PAGE)[1]
    out = ["--out", str(tmp_path)] * given
    assert main([*shlex.split(command)[1:], "--json", *out]) == 0
    found = json.loads(capsys.readouterr().out)
    weights = {donor: weight for donor, weight in found["weights"].items() if weight}
    assert weights == pytest.approx(PUBLISHED, abs=0.01)
    assert len(found["balance"]) == len(found["importance"]) == 6
    if given:
        gaps = [found["effect"][str(year)] for year in range(1990, 2004)]
        assert sum(gaps) / len(gaps) == pytest.approx(-1586, abs=1)
        assert "invest80@1980" in (tmp_path / "balance.tex").read_text()
    else:
        assert all(f"| {x} | {weights[x]:.3f} | {PUBLISHED[x]} |" in PAGE for x in PUBLISHED)
        assert "Others give other weights" in " ".join(found["notes"])


def test_the_python_example_runs(original_data, capsys):
    with pytest.warns(UserWarning):
        exec(block("python", original_data), {})
    assert "donor_mean" in capsys.readouterr().out
