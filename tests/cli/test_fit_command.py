import csv
import inspect
import json
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import synthcycle
from synthcycle.common.advice import flag
from synthcycle.reading import READ_OPTIONS

SPAIN = "fit pwt91 --treated spain --last-pre 1990"
CHECKS = "--interval --placebo-in-space --placebo-in-time --leave-one-out --specification-curve"
HONG_KONG = (
    "--treated 'Hong Kong SAR, China' --last-pre 1997 --first 1961 --last 2003 --json --donors "
    "'Australia,Austria,Canada,Denmark,France,Germany,Italy,Korea, Rep.,Netherlands' "
    "'New Zealand' 'United States' --donor-window horizon --period-scaling"
)


@pytest.fixture(scope="module")
def panel():
    return synthcycle.load_bundled()


@pytest.mark.parametrize(
    ("command", "function"), [("fit", synthcycle.fit), ("backtest", synthcycle.backtest)]
)
def test_every_keyword_is_a_flag(cli, command, function):
    keywords = set(inspect.signature(function).parameters) - {"panel", "track"}
    words = cli(f"{command} --help").out.replace(",", " ").split()
    assert {flag(name) for name in keywords | set(READ_OPTIONS)} <= set(words)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--h 3 --p 1 --horizon 2", {"h": 3, "p": 1, "horizon": 2}),
        ("--filter hp --season-length 2", {"filter": "hp", "season_length": 2}),
        ("--method combined_panel", {"method": "combined_panel"}),
        ("--method combined --log", {"method": "combined", "log": True}),
        ("--donor-window full --last 2000", {"donor_window": "full", "last": 2000}),
        ("--period-scaling --first 1965", {"period_scaling": True, "first": 1965}),
        ("--exclude Portugal,France", {"exclude": ["Portugal", "France"]}),
        (
            "--weights unrestricted --no-intercept --donors Italy --donors Japan France",
            {"weights": "unrestricted", "intercept": False, "donors": ["Italy", "Japan", "France"]},
        ),
    ],
)
def test_json_is_the_librarys_answer(cli, panel, flags, options):
    found, expected = (
        cli(f"{SPAIN} --json {flags}").json,
        synthcycle.fit(panel, "Spain", 1990, **options),
    )
    assert found["att"] == pytest.approx(expected.att)
    assert found["weights"] == pytest.approx(expected.weights.to_dict())
    assert found["effect"] == pytest.approx(expected.effect.rename(str).to_dict())


def test_text_is_the_summary(cli, panel):
    assert cli(SPAIN) == (0, synthcycle.fit(panel, "Spain", 1990).summary() + "\n", "")


def test_warnings_go_to_stderr_and_an_infinite_ratio_is_null(cli):
    outcome = cli(f"{SPAIN} --json --weights signed --placebo-in-space")
    assert "warning: The pre-treatment fit is exact" in outcome.err
    assert len(outcome.json["notes"]) == 2
    assert outcome.json["placebo_in_space"]["table"][0]["ratio"] is None


def test_quarters_in_a_long_file(cli, panel):
    quarters = pd.period_range("1980Q1", periods=len(panel), freq="Q", name="when")
    panel = panel.iloc[:, :4].set_axis(quarters).rename_axis(columns="where")
    panel.stack().to_frame("y").assign(other=1).to_csv("q.csv", sep=";", decimal=",")
    line = "fit q.csv --unit where --time when --outcome y --treated Canada --last-pre 1990 --json"
    found = cli(line).json
    assert (found["last_pre"], found["post_periods"][-1]) == ("1990Q4", "1992Q4")
    assert found["att"] == pytest.approx(synthcycle.fit(panel, "Canada", "1990Q4").att)


@pytest.mark.parametrize("dates", [(1990, 1997), (1990,)])
def test_several_treated_units(cli, panel, dates):
    flags = " ".join(f"--last-pre {date}" for date in dates)
    found = cli(f"fit pwt91 --treated Spain --treated Korea {flags} --json").json["fits"]
    expected = synthcycle.fit_many(panel, {"Spain": dates[0], "Korea": dates[-1]})
    assert [each["att"] for each in found] == pytest.approx([f.att for f in expected.values()])
    assert "Korea" not in found[0]["weights"]


def test_checks_are_printed_and_written(cli, panel):
    outcome = cli(f"{SPAIN} --donors Italy France Japan {CHECKS} --backtest --out a/b --json")
    found = outcome.json
    expected = synthcycle.fit(panel, "Spain", 1990, donors=["Italy", "France", "Japan"])
    assert list(found["interval"]["lower"].values()) == pytest.approx(
        expected.interval()["lower"].tolist()
    )
    assert found["placebo_in_space"]["p_value"] == expected.placebo_in_space().p_value
    assert found["backtest"]["best"] == expected.backtest().best
    out = Path("a/b")
    assert json.loads((out / "result.json").read_text()) == found
    for check in "placebo_in_time", "leave_one_out", "specification_curve":
        effects = pytest.approx(getattr(expected, check)()["att"].tolist())
        assert [row["att"] for row in found[check]] == effects
        assert pd.read_csv(out / f"{check}.csv")["att"].tolist() == effects
    drawn = {path.stem for path in out.glob("*.pdf") if path.read_bytes().startswith(b"%PDF")}
    assert drawn == {path.stem for path in out.glob("*.png")}
    assert drawn ^ {path.stem for path in out.glob("*.csv")} == {
        "counterfactual",
        "att_interval",
        "cumulative",
    }
    assert len(drawn) == 11
    assert "synthcycle fit pwt91 --treated spain" in (out / "report.html").read_text("utf-8")


def test_hostile_names_stay_text_and_stay_in_the_folder(cli, panel, tmp_path):
    names = ["../up", "/UP/", "=1+1", r"\input{x} $", "\x1b[31mred"]
    panel.iloc[:, :5].set_axis(names, axis=1).to_csv("in.csv")
    line = "fit in.csv --treated ../up --treated /UP/ --last-pre 1990 --out out --weights signed"
    outcome = cli(f"{line} --method sc")
    assert outcome.status == 0, outcome.err
    assert r"\x1b[31mred" in outcome.out
    folders = {path.parent.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")}
    assert folders == {".", "out", "out/1_up", "out/2_up"}
    links = re.findall(r'href="(\w.*?html)"', Path("out/report.html").read_text("utf-8"))
    assert [Path("out", link).is_file() for link in links] == [True, True]
    assert 'href="../report.html"' in Path("out", links[0]).read_text("utf-8")
    assert "(sc)" in Path("out/report.html").read_text("utf-8")
    rows = csv.reader(Path("out/1_up/weights.csv").read_text().splitlines())
    assert "'=1+1" in [row[0] for row in rows]
    assert r"\textbackslash{}input\{x\} \$" in Path("out/2_up/weights.tex").read_text()


def test_output_never_replaces_the_data(cli, panel):
    panel.to_csv("effect.csv")
    before = Path("effect.csv").read_bytes()
    outcome = cli("fit effect.csv --treated Spain --last-pre 1990 --out .")
    assert outcome.status == 1
    assert "is the data being read" in outcome.err
    assert Path("effect.csv").read_bytes() == before


def test_a_file_comes_before_a_bundled_dataset(cli, panel):
    panel[["Spain", "Italy"]].to_csv("pwt91")
    assert cli(f"{SPAIN} --json").json["weights"] == {"Italy": 1}


def test_the_world_bank_file_gives_the_hong_kong_estimate(cli, original_data):
    path = original_data / "API_NY.GDP.PCAP.KD_DS2_en_csv_v2_76156.csv"
    if not path.exists():
        pytest.skip(f"needs {path.name}")
    found = cli(f"fit {shlex.quote(str(path))} {HONG_KONG}").json
    assert found["att"] == pytest.approx(-4193.2, abs=0.05)


def test_backtest_of_untreated_data_names_the_best(cli, panel):
    panel.loc[:1990].iloc[:, :4].to_csv("before.csv")
    expected = synthcycle.backtest(panel.iloc[:, :4], "Canada", 1990, methods=["sc", "drift"])
    line = "backtest before.csv --treated Canada --methods sc,drift"
    assert f"{expected.best} did best" in cli(line).out
    found = cli(f"{line} --last-pre 1990 --json").json
    assert found["rmse"] == pytest.approx(expected.rmse.to_dict())
