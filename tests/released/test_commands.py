"""The command line, as the release's docs/cli.md describes it."""

import io
import json
import os
import subprocess
import sys

import pandas as pd
import pytest
from released.recording import keyed

DONORS = ["Austria", "Canada", "France", "Japan", "Sweden"]
FINLAND = ["pwt91", "--treated", "Finland", "--last-pre", "1990", "--donors", *DONORS]
KEYS = "att pre_rmse intercept weights effect observed counterfactual treated last_pre post_periods"
CHECKS = "--interval --placebo-in-space --placebo-in-time --leave-one-out --specification-curve"
CHECKS += " --backtest"
SIMULATION_KEYS = ["convention", "model", "parameter", "t0", "units", "weights", "window"]


@pytest.fixture
def answer(command):
    return lambda *words: json.loads(command(*words, "--json").out)


@pytest.mark.parametrize("name", ["fit", "backtest", "simulate", "replicate", "verify"])
def test_help_lists_every_flag(name, command, recorded, second):
    words = [word.strip("[],.;)(") for word in command(name, "--help").out.split()]
    flags = {word for word in words if word.startswith("--") and not word.endswith("-")}
    # The examples pass these on to Snakemake.
    for release in recorded, second:
        release.names(f"{name} flags", flags - {"--config", "--dry-run"})


@pytest.mark.parametrize("errors", ["auto", "own", "pooled"])
def test_intervals_and_diagnostics_as_json(errors, answer, second):
    found = answer("fit", *FINLAND, "--interval", "--interval-errors", errors, "--placebo-in-space")
    second.names("fit keys", found)
    keys = "att_interval", "interval", "periods_left_out", "placebo_in_space"
    second.values(f"interval {errors}", {key: found[key] for key in keys})
    second.names("diagnostics", found["diagnostics"][0])


def test_a_check_that_cannot_run_leaves_the_estimate(answer, second):
    found = answer("fit", *FINLAND, "--first", "1981", "--placebo-in-time")
    second.names("not_run", found["not_run"])
    second.values("short history", found["att"])


def test_a_treatment_column_and_the_pooled_effect(answer, panel, second, tmp_path):
    long = panel.rename_axis(columns="country").stack().rename("gdp").reset_index()
    dates = long["country"].map({"Finland": 1990, "Korea": 1997})
    long = long.assign(policy=(long["year"] > dates).astype(int), series="GDP")
    pd.concat([long, long.assign(series="Debt", gdp=1.0)]).to_csv("gdp.csv", index=False)
    flags = "--outcome gdp --where series=GDP --treatment policy --log --method sc_diff --out out"
    found = answer("fit", "gdp.csv", *flags.split())
    second.values("treatment", {fit["treated"]: fit["att"] for fit in found["fits"]})
    second.names("pool keys", found["pool"])
    table = keyed(found["pool"]["table"], ["since"])
    second.values("pool", table[["effect", "units"]])
    out = tmp_path / "out"
    second.names("pool files", (path.relative_to(out).as_posix() for path in out.rglob("*.*")))


def test_a_backtest_of_all_methods(answer, second):
    found = answer("backtest", *FINLAND, "--methods", "all")
    second.values("backtest all", {key: found[key] for key in ("rmse", "in_percent", "origins")})


def test_fit_as_json(answer, recorded):
    found = answer("fit", *FINLAND)
    recorded.names("fit keys", found)
    recorded.values("fit", {key: found[key] for key in [*KEYS.split(), "options"]})
    assert isinstance(found["notes"], list)


def test_results_go_to_stdout_and_warnings_to_stderr(command):
    finished = command("fit", *FINLAND, "--horizon", "6")
    assert "Finland" in finished.out
    assert finished.err.strip()


@pytest.mark.parametrize(
    "flags",
    [
        "--method combined_ridge",
        "--exclude Sweden",
        "--h 2 --p 3 --horizon 1",
        "--method sc --weights unrestricted --intercept",
        "--method sc --weights unrestricted --no-intercept",
        "--donor-window full --period-scaling",
        "--no-period-scaling --no-log --no-drop-incomplete --solver exact",
        "--log --drop-incomplete",
        "--first 1964 --last 1993",
    ],
)
def test_the_keywords_of_fit_are_flags(flags, answer, recorded):
    found = answer("fit", *FINLAND, *flags.split())
    recorded.values(f"fit {flags}", {key: found[key] for key in ("att", "pre_rmse", "options")})


def test_the_keywords_of_read_panel_are_flags(answer, panel, recorded):
    long = panel.rename_axis(columns="país").stack().rename("gdp").reset_index()
    long = long.assign(day="01/02/" + long["year"].astype(str), other=1.5)
    long.to_csv("gdp.csv", sep=";", decimal=",", encoding="cp1250", index=False)
    long.to_excel("gdp.xlsx", sheet_name="data", index=False)
    common = "--treated Finland --last-pre 1990 --unit país --outcome gdp --layout long"
    for flags in (
        "gdp.csv --time day --encoding cp1250 --decimal , --date-order dmy",
        "gdp.xlsx --time year --sheet data",
    ):
        recorded.values("fit a file", answer("fit", *flags.split(), *common.split())["att"])


@pytest.mark.parametrize(
    "donors",
    [["Japan", "Korea, Rep."], ["Japan", "--donors", "Korea, Rep."], ["Japan,Korea, Rep."]],
)
def test_names_apart_repeated_or_joined(donors, answer, panel):
    panel.rename(columns={"Korea": "Korea, Rep."}).to_csv("gdp.csv")
    found = answer(
        "fit", "gdp.csv", "--treated", "Italy", "--last-pre", "1990", "--donors", *donors
    )
    assert sorted(found["weights"]) == ["Japan", "Korea, Rep."]


@pytest.mark.parametrize("flags", ["--interval", "--interval 0.8 --interval-scale constant"])
def test_interval(flags, answer, recorded):
    recorded.values(f"fit {flags}", answer("fit", *FINLAND, *flags.split())["interval"])


def test_every_check_in_json_and_under_out(answer, recorded, tmp_path):
    found = answer("fit", *FINLAND, *CHECKS.split(), "--out", "out")
    assert json.loads((tmp_path / "out/result.json").read_text()) == found
    recorded.names("check keys", found)
    for key in "placebo_in_space", "placebo_in_time", "leave_one_out":
        recorded.values(f"check {key}", found[key])
    specification = ["h", "p", "weights", "donor_window", "period_scaling", "log"]
    recorded.table("check curve", pd.DataFrame(found["specification_curve"]), specification)
    recorded.values("check backtest", by_method_and_step(found["backtest"]))

    files = sorted((tmp_path / "out").iterdir())
    recorded.names("files", (file.name for file in files if file.stat().st_size))
    columns = (f"{x.name} {name}" for x in files if x.suffix == ".csv" for name in pd.read_csv(x))
    recorded.names("file columns", columns)
    for name, key in ("effect", "period"), ("weights", "donor"), ("interval", "period"):
        recorded.table(f"{name}.csv", pd.read_csv(f"out/{name}.csv"), [key], rows=4)


def by_method_and_step(backtest):
    table = keyed(backtest["table"], ["method", "step"])
    return backtest | {"table": table[table.index.str.endswith((" 1", " all"))]}


def test_several_treated_units(answer, recorded, tmp_path):
    korea = ["--treated", "Korea"]
    one_date = answer("fit", *FINLAND, *korea)
    two_dates = answer("fit", *FINLAND, *korea, "--last-pre", "1997", "--method=sc", "--out", "out")
    for name, found in ("one date", one_date), ("two dates", two_dates):
        fits = [{key: fit[key] for key in ("treated", "last_pre", "att")} for fit in found["fits"]]
        recorded.values(f"several units, {name}", fits)
    files = (file.relative_to(tmp_path).as_posix() for file in tmp_path.glob("out/*/*"))
    recorded.names("several units, files", files)


def test_backtest(answer, recorded, tmp_path):
    recorded.values("backtest", by_method_and_step(answer("backtest", *FINLAND)))
    flags = ["--methods", "sbc", "sc", "combined", "--log", "--out", "out"]
    found = answer("backtest", "pwt56_real", "--treated", "Japan", "--donors", "USA", "UK", *flags)
    recorded.values("backtest to the last period", by_method_and_step(found))
    recorded.names("backtest files", (file.name for file in (tmp_path / "out").iterdir()))


def test_simulate_with_its_default_seed_and_convention(command, recorded):
    table = pd.read_csv(io.StringIO(command("simulate", "--replications", "4").out))
    recorded.table("simulate", table, SIMULATION_KEYS, rows=40)


@pytest.mark.parametrize("convention", ["authors", "text", "unit_loadings"])
def test_simulate_to_a_file(convention, command, recorded):
    flags = f"--replications 4 --convention {convention} --seed 7 --out table1.csv"
    command("simulate", *flags.split())
    recorded.table(f"simulate {convention}", pd.read_csv("table1.csv"), SIMULATION_KEYS)


def test_exit_status(command):
    assert command("fit", "absent.csv", "--treated", "A", "--last-pre", "1", status=1).err
    assert command("fit", *FINLAND, "--h", "40", status=1).err
    assert command("verify", "absent", status=1).err
    assert command("fit", *FINLAND, "--no-such-flag", status=2).err


@pytest.mark.parametrize("debug", ["", "1"])
def test_debug_shows_the_traceback(debug, tmp_path):
    finished = subprocess.run(
        [sys.executable, "-m", "synthcycle", "simulate", "--replications", "0"],
        env=os.environ | {"SYNTHCYCLE_DEBUG": debug},
        capture_output=True,
        text=True,
    )
    assert finished.returncode == 1
    assert ("Traceback" in finished.stderr) == bool(debug)
