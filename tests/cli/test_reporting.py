"""Intervals, pooling, and messages that help, on the inputs of tests/cases."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import synthcycle

CASES = Path(__file__).parents[1] / "cases"


def case(name, flags="--last-pre 2015", command="fit"):
    return f"{command} {shlex.quote(str(CASES / name))} --treated Avia {flags}"


def advised(message, flag):
    """The flag and value that a message tells the user to type."""
    return re.search(rf"{flag} \w+", message)[0]


@pytest.fixture(scope="module")
def clean():
    return synthcycle.read_panel(CASES / "clean.csv")


@pytest.mark.parametrize("errors", ["own", "pooled", "donors"])
def test_intervals_are_in_the_text_the_json_and_the_files(cli, clean, errors):
    fit = synthcycle.fit(clean, "Avia", 2015)
    line = case("clean.csv", f"--last-pre 2015 --interval 0.8 --interval-errors {errors}")
    assert cli(line).out == fit.summary(0.8, errors=errors) + "\n"
    found = cli(f"{line} --json").json
    mean = fit.att_interval(0.8, errors=errors).to_dict()
    assert found["att_interval"] == {"level": 0.8, "errors": errors, **mean}
    joint = fit.interval(0.8, joint=True, errors=errors)
    assert found["interval"]["joint"] == joint.rename(str).to_dict()


def test_spans_and_the_cumulative_effect_are_the_librarys(cli, clean):
    fit = synthcycle.fit(clean, "Avia", 2015, log=True)
    line = case("clean.csv", "--last-pre 2015 --log --span 2017 2018 --span 2019 2019")
    assert cli(f"{line} --json").json["spans"][0] == {
        "first": 2017,
        "last": 2018,
        "effect": pytest.approx(fit.mean_effect(2017, 2018)),
    }
    found = cli(f"{line} --interval 0.8 --json").json
    assert found["spans"][0]["lower"] == fit.att_interval(0.8, first=2017, last=2018)["lower"]
    assert found["cumulative_effect"] == fit.cumulative_effect.rename(str).to_dict()
    bounds = fit.cumulative_interval(0.8)
    assert found["cumulative_interval"]["upper"] == bounds["upper"].rename(str).to_dict()
    printed = cli(f"{line} --interval 0.8").out
    assert re.search(r"^2017 to 2018 +\S+ +\S+ to \S+$", printed, re.MULTILINE)
    assert f"Cumulative effect   {fit.cumulative_effect[2019]:.1f} in the outcome's" in printed
    outside = cli(f"{line} --span 2010 2017 --json").json
    assert "Choose a span from 2016 to 2019" in outside["not_run"]["spans"]


def test_a_level_that_cannot_be_had_is_never_printed_as_had(cli):
    outcome = cli(case("clean.csv", "--last-pre 2003 --method sc --horizon 12 --interval"))
    assert "80% interval" in outcome.out
    assert "90% interval " not in outcome.out.split("The intervals are at 80%, not 90%")[0]
    assert outcome.err.count("The intervals are at 80%") == 1


def test_a_backtest_of_two_origins_names_no_winner(cli):
    line = case("clean.csv", "--last-pre 2005 --methods sc drift --horizon 5", "backtest")
    assert cli(f"{line} --json").json["best"] is None
    assert cli(line).out.startswith("Backtest: no winner")


def test_a_failed_recursion_comes_first(cli):
    line = "fit pwt91 --treated Japan --last-pre 1990 --horizon 20 --log"
    assert cli(line).out.startswith("WARNING: Do not rely on this estimate.")
    assert cli(f"{line} --json").json["alarms"]
    assert "WARNING: Do not rely on the pooled effect" in cli(f"{line} --treated Spain").out


def test_pooled_units_are_weighed_by_a_column_or_a_file(cli, clean):
    long = clean.stack().to_frame("y").reset_index()
    long["people"] = (long["unit"] == "Avia") * (long["period"] - 2012) + 1
    long.to_csv("data.csv", index=False)
    long.pivot(index="period", columns="unit", values="people").to_csv("people.csv")
    line = (
        "fit data.csv --outcome y --treated Avia --treated Borea --last-pre 2015 --method sc_diff"
    )
    for source in "people", "people.csv":
        found = cli(f"{line} --pool-weights {source} --json").json
        avia, borea = (each["att"] for each in found["fits"])
        assert found["pool"]["att"]["effect"] == pytest.approx((4 * avia + borea) / 5)
    early = cli(f"{line.replace('2015', '2010')} --pool-weights people")
    assert "no positive number for 'Avia' in 2010" in early.err


def test_a_method_that_the_race_shows_to_be_poor_says_so_once(cli):
    line = "fit pwt91 --treated Spain --last-pre 1990 --log"
    for each in line, f"{line} --treated Italy":
        assert cli(each).out.count("Advice: SBC forecasts poorly") == 1
        better = advised(cli(f"{each} --json").json["advice"], "--method")
        assert cli(f"{each} {better} --json").json["advice"] is None


def test_a_short_history_pools_and_says_so(cli):
    outcome = cli(case("clean.csv", "--last-pre 2012 --interval"))
    assert "Mean effect (ATT)   -0.374" in outcome.out
    assert "90% interval" in outcome.out
    assert "pooled errors" in outcome.out


def test_a_check_that_cannot_run_costs_nothing_else(cli):
    flags = "--last-pre 2003 --method sc --horizon 12 --interval --interval-errors own"
    outcome = cli(case("clean.csv", f"{flags} --placebo-in-time --backtest --leave-one-out --json"))
    assert set(outcome.json["not_run"]) == {"interval", "placebo_in_time", "backtest"}
    assert {"att", "leave_one_out"} <= set(outcome.json)
    assert "No interval is possible 12 periods ahead" in outcome.err


def test_a_placebo_names_its_smallest_p_value_and_the_units_above(cli):
    line = "fit pwt91 --treated Spain --last-pre 1990 --placebo-in-space"
    found = cli(f"{line} --json").json["placebo_in_space"]
    ratios = pd.DataFrame(found["table"]).set_index("unit")["ratio"]
    above = ratios[ratios > ratios["Spain"]].sort_values(ascending=False)
    assert found["ranked_above"] == above.index.tolist() != []
    assert found["smallest_p_value"] == 1 / len(ratios)
    said = f"smallest possible is {1 / len(ratios):.3f}. Ranked above 'Spain': '{above.index[0]}'"
    assert said in cli(line).out


def test_several_treated_units_are_pooled(cli, clean):
    line = case("clean.csv", "--last-pre 2015 --treated Borea --last-pre 2017 --method sc_diff")
    fits = synthcycle.fit_many(clean, {"Avia": 2015, "Borea": 2017}, method="sc_diff")
    expected = synthcycle.pool(fits, 0.8).reset_index()
    assert cli(f"{line} --interval 0.8 --json").json["pool"]["table"] == expected.to_dict("records")
    assert "Pooled effect: the mean of 2 treated units" in cli(line).out


def test_data_past_the_horizon_is_named_with_the_way_to_take_it_in(cli):
    line = case("long_post.csv", "--last-pre 2007 --method sc --last 2020")
    outcome = cli(line)
    assert "leaves out 9 later periods" in outcome.out
    assert "leaves out" not in outcome.err
    longer = f"{line} {advised(outcome.out, '--horizon')}"
    assert cli(f"{longer} --json").json["att"] == pytest.approx(-7.579, abs=5e-4)
    assert "leaves out" not in cli(longer).out


@pytest.mark.parametrize(
    "line",
    [
        case("long_post.csv", "--last-pre 2007 --method combined"),
        "fit pwt91 --treated Germany --last-pre 1990 --log",
        "fit pwt91 --treated Iceland --last-pre 1975 --method sc_diff",
        "fit pwt91 --treated Japan --last-pre 1973",
    ],
)
def test_an_advised_horizon_works_and_fails_no_further_check(cli, line):
    def failed(flags):
        return {
            x["check"] for x in cli(f"{line} {flags} --json").json["diagnostics"] if not x["ok"]
        }

    advice = re.findall(r"\((--.*?)\)", cli(line).out)
    assert advice
    for flags in advice:
        method = flags.partition("--horizon")[0]
        assert failed(flags) <= failed(method) | {"horizon"}


def test_numbers_have_enough_digits_to_show_the_effect(cli):
    row = re.search(r"^2016 .*", cli(case("logged_outcome.csv")).out, re.MULTILINE)[0]
    observed, counterfactual, effect = map(float, row.split()[1:])
    assert observed - counterfactual == pytest.approx(effect, rel=0.05)


def test_a_negative_outcome_is_told_to_drop_the_logs(cli):
    outcome = cli(case("negatives.csv", "--last-pre 2015 --log"))
    assert "leave out --log" in outcome.err
    assert cli(case("negatives.csv")).status == 0


@pytest.mark.parametrize(
    ("name", "flags", "att", "skipped"),
    [
        ("daily.csv", "--last-pre 2022-02-21 --horizon 10", 1.7990, False),
        ("holiday.csv", "--last-pre 2022-03-14 --horizon 10", 1.7990, True),
        ("year_absent.csv", "--last-pre 2015", -1.3653, True),
    ],
)
def test_a_method_asks_only_for_what_it_uses(cli, name, flags, att, skipped):
    outcome = cli(case(name, f"{flags} --method sc --json"))
    assert outcome.json["att"] == pytest.approx(att, abs=5e-5)
    assert ("no unit has a number" in outcome.err) == skipped


@pytest.mark.parametrize("method", ["sbc", "sc_diff", "drift"])
def test_a_method_that_reads_lags_refuses_an_absent_year(cli, method):
    outcome = cli(case("year_absent.csv", f"--last-pre 2015 --method {method}"))
    assert outcome.status == 1
    assert "Use a method that does not ('sc'" in outcome.err


def test_daily_data_asks_for_h_and_p_one_by_one(cli):
    line = case("daily.csv", "--last-pre 2022-02-21 --json")
    assert re.search(r"--h .*--p ", cli(line).err)
    assert "--h " not in cli(f"{line} --method combined --horizon 5").err
    assert cli(f"{line} --method combined --horizon 5 --p 2").json["options"]["h"] is None
    assert cli(f"{line} --method sc").json["periods_left_out"] == 0


@pytest.mark.parametrize(
    ("name", "flags", "refused"),
    [
        ("daily.csv", "--last-pre 2022-02-21 --horizon 5", "sbc"),
        ("year_absent.csv", "--last-pre 2015", "sc_diff"),
    ],
)
def test_a_backtest_races_the_methods_that_suit_the_periods(cli, name, flags, refused):
    raced = cli(case(name, f"{flags} --method sc --backtest --json")).json["backtest"]["rmse"]
    assert "sc" in raced
    assert refused not in raced
    assert cli(case(name, f"{flags} --methods all --json", "backtest")).json["rmse"] == raced
    assert cli(case(name, f"{flags} --methods sc {refused}", "backtest")).status == 1


def test_a_treatment_column_takes_the_place_of_the_unit_and_its_date(cli):
    line = f"fit {shlex.quote(str(CASES / 'treatment_column.csv'))} --json"
    typed = cli(f"{line} --treated Avia --last-pre 2015").json
    assert cli(f"{line} --treatment treated").json == typed
    for flags in "--treatment treated --last-pre 2015", "--treated Avia", "":
        assert cli(f"{line} {flags}").status == 2
