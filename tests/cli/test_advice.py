"""A warning's advice is spelt for whoever asked, and cures the fault when typed as it stands."""

import json
import re
import shlex
from pathlib import Path

import pytest
import yaml

import synthcycle
from synthcycle.common import advice
from synthcycle.display.sentences import shared_notes
from synthcycle.project import ROOT

CASES = Path(__file__).parents[1] / "cases"
FAULTS = [
    ("small_treated.csv", {}, "cycle_scale"),
    ("aggregate_donor.csv", {}, "aggregate_donors"),
    ("nine_periods.csv", {}, "filter_observations"),
    ("float32_twin.csv", {"weights": "signed"}, "collinear_donors"),
]

pytestmark = pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")


def failures(file, options):
    fit = synthcycle.fit(synthcycle.read_panel(CASES / file), "Avia", 2015, **options)
    return {caution.check: str(caution) for caution in fit.cautions()}


@pytest.mark.parametrize(("file", "options", "check"), FAULTS)
def test_in_python_it_is_a_keyword(file, options, check):
    message = failures(file, options)[check]
    assert "--" not in message
    keyword = re.search(r"\w+=(True|'\w+'|\[.*\])", message)[0]
    assert check not in failures(file, options | eval(f"dict({keyword})"))


@pytest.mark.parametrize(("file", "options", "check"), FAULTS)
def test_in_a_shell_it_is_a_flag(cli, file, options, check):
    flags = "".join(f" --{name} {value}" for name, value in options.items())
    line = f"fit {shlex.quote(str(CASES / file))} --treated Avia --last-pre 2015 --json{flags}"

    def failed(line):
        rows = cli(line).json["diagnostics"]
        return {row["check"]: row["message"] for row in rows if not row["ok"]}

    message = failed(line)[check]
    assert "=" not in message
    assert f"warning: {message}" in cli(line).err
    assert check not in failed(f"{line} {re.search(r'--[^,.]+', message)[0]}")


@pytest.mark.parametrize(("file", "options", "check"), FAULTS)
def test_in_the_config_it_is_a_key_of_a_study(file, options, check):
    with advice.addressed_to("config"):
        message = failures(file, options)[check]
    ((key, value),) = yaml.safe_load(re.search(r"`(.*?)`", message)[1]).items()
    schema = yaml.safe_load((ROOT / "workflow" / "schemas" / "config.schema.yaml").read_text())
    allowed = schema["properties"]["studies"]["additionalProperties"]["properties"][key]
    assert isinstance(value, list) == ("array" in json.dumps(allowed))
    assert check not in failures(file, options | {key: value[0] if key == "weights" else value})


def test_awkward_names_survive_being_copied():
    names = ["NO", "Korea, Rep.", "Côte d'Ivoire", 'a "b" $c']
    with advice.addressed_to("shell"):
        assert shlex.split(advice.setting("exclude", names)) == ["--exclude", *names]
    with advice.addressed_to("config"):
        assert yaml.safe_load(advice.setting("exclude", names).strip("`")) == {"exclude": names}
    assert advice.setting("exclude", names) == f"exclude={names}"


def test_a_cause_that_several_methods_share_is_noted_once():
    panel = synthcycle.read_panel(CASES / "small_treated.csv")
    panel.loc[2000, "Elva"] = None
    sbc, sc = (
        synthcycle.fit(panel, "Avia", 2015, method=method, drop_incomplete=True)
        for method in ("sbc", "sc")
    )
    notes = [note for _, note in shared_notes([sbc, sc])]
    (scale,) = [note for note in notes if "differ in scale" in note]
    assert scale.startswith("SBC: ")
    assert scale.endswith("The same check fails for SC.")
    assert [note for note in notes if "Dropped" in note] == sbc.notes[:1]
    assert any(note.startswith("SC: 'Avia' lies outside") for note in notes)
