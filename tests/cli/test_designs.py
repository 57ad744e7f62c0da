"""Who is treated and when, as people's files say it: on the command line and in the library."""

import re
import shlex
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import synthcycle
from synthcycle import DataWarning, fit_many, read_panel, read_treatment

CASES = Path(__file__).parents[1] / "cases" / "designs"
LATER = ["Dunmark", "Elvora", "Fennet", "Galdia", "Hovland"]


def case(name, flags="--treatment treated"):
    return f"fit {shlex.quote(str(CASES / name))}.csv {flags} --json"


def saved(table, flags="--treatment treated"):
    table.to_csv("data.csv", index=False)
    return f"fit data.csv {flags} --json"


def table(name):
    return pd.read_csv(CASES / f"{name}.csv")


def advised(message, flag):
    """The flag and its values, as a message tells the user to type them."""
    return re.search(rf"{flag}\b.*?(?=, or |\.(\s|$)|$)", message, re.MULTILINE)[0]


def by_unit(found):
    return {each["treated"]: each for each in found["fits"]}


def library(name, column="treated", **options):
    path, sample = CASES / f"{name}.csv", {"last": options.get("last")}
    with warnings.catch_warnings(record=True, action="always") as said:
        fits = fit_many(
            read_panel(path, outcome="y"), read_treatment(path, column, **sample), **options
        )
    return fits, " ".join(str(each.message) for each in said)


SC = "--treated Avaria --last-pre 2009 --method sc"


def test_a_donor_that_the_file_marks_as_treated_is_named(cli):
    outcome = cli(case("other_treated_as_donors", SC))
    assert outcome.json["att"] == pytest.approx(-2.05, abs=5e-3)
    assert "marks the donors 'Dunmark', 'Elvora' as treated" in outcome.err
    mended = cli(case("other_treated_as_donors", f"{SC} {advised(outcome.err, '--exclude')}"))
    assert mended.json["att"] == pytest.approx(-15.97, abs=5e-3)
    assert "marks" not in mended.err


@pytest.mark.parametrize("source", [CASES / "other_treated_as_donors.csv", None])
def test_the_library_names_it_too(source):
    panel = read_panel(source or table("other_treated_as_donors"))
    for changed in panel, np.log(panel.loc[1985:].drop(columns="Cestia")):
        with pytest.warns(DataWarning, match="'Dunmark', 'Elvora' as treated"):
            synthcycle.fit(changed, "Avaria", 2009, method="sc")
    with pytest.warns(DataWarning, match="For '.*donor 'Elvora' as treated"):
        fit_many(panel, {"Avaria": 2009, "Dunmark": 2009})


@pytest.mark.parametrize(
    ("name", "values", "warned"),
    [
        ("Treat_Post", lambda t: t["treated"].map({0: "no", 1: "yes"}), True),
        ("smoking_ban", lambda t: t["treated"], True),  # it starts with Avaria's treatment
        ("treated", lambda t: t.groupby("state")["treated"].transform("max"), True),
        ("first_treat", lambda t: 2010 * t.groupby("state")["treated"].transform("max"), True),
        ("post_treatment", lambda t: 1 * (t["year"] > 2009), False),
        ("never_treated", lambda t: 1 - t.groupby("state")["treated"].transform("max"), False),
        ("coastal", lambda t: t.groupby("state")["treated"].transform("max"), False),
    ],
)
def test_which_columns_mark_a_treatment(cli, name, values, warned):
    data = table("other_treated_as_donors")
    data = data.drop(columns="treated").assign(**{name: values(data)})
    outcome = cli(saved(data, f"{SC} --outcome y"))
    assert outcome.status == 0
    assert ("marks the donors" in outcome.err) == warned


def test_a_donor_treated_after_the_horizon_is_named_unless_the_sample_ends_before(cli):
    flags = "--treated Avaria --last-pre 2003 --donors Fennet Galdia"
    outcome = cli(case("all_eventually_treated", flags))
    assert "only after the horizon" in outcome.err
    cut = cli(case("all_eventually_treated", f"{flags} {advised(outcome.err, '--last')}"))
    assert "marks" not in cut.err
    assert cut.json["att"] == outcome.json["att"]


def test_units_untreated_through_the_sample_are_donors(cli):
    found = by_unit(cli(case("all_eventually_treated", "--treatment treated --last 2010")).json)
    assert list(found) == ["Avaria", "Borland", "Cestia"]
    assert all(list(each["weights"]) == LATER for each in found.values())
    path = CASES / "all_eventually_treated.csv"
    with pytest.warns(DataWarning, match="counts as an untreated unit"):
        fits = fit_many(read_panel(path), read_treatment(path, "treated"), last=2010)
    assert {unit: fit.att for unit, fit in fits.items()} == {u: found[u]["att"] for u in found}


def test_units_not_yet_treated_are_donors_on_request(cli):
    refusal = cli(case("all_eventually_treated"))
    assert refusal.status == 1
    flag = advised(refusal.err, "--not-yet-treated")
    found = cli(case("all_eventually_treated", f"--treatment treated {flag}")).json
    fits = by_unit(found)
    assert list(fits["Avaria"]["weights"]) == LATER  # Cestia starts within its horizon
    assert list(fits["Dunmark"]["weights"]) == ["Fennet", "Galdia", "Hovland"]
    assert list(found["left_out"]) == ["Fennet", "Galdia", "Hovland"]
    assert found["pool"]["table"][0]["units"] == 5


@pytest.mark.parametrize("window", ["pre", "horizon", "full"])
def test_no_fit_reads_a_donor_once_it_is_treated(window):
    data = table("all_eventually_treated")
    dates = read_treatment(data, "treated")
    options = {"not_yet_treated": True, "donor_window": window, "horizon": 2}
    shifted = data.assign(y=data["y"] + 1000 * data["treated"])
    with warnings.catch_warnings(action="ignore"):
        fits, moved = (fit_many(read_panel(each), dates, **options) for each in (data, shifted))
    assert len(fits) > 4
    for unit, fit in fits.items():
        assert moved[unit].att == pytest.approx(fit.att + 1000)


def test_a_switch_outside_the_sample_does_not_count(cli):
    refusal = cli(case("switches_off_late"))
    assert "switches off again in 2016" in refusal.err
    assert "--exclude" not in refusal.err  # nothing would be left to fit
    assert advised(refusal.err, "--last") == "--last 2015"
    found = cli(case("switches_off_late", "--treatment treated --last 2015")).json
    assert found["att"] == pytest.approx(-4.160, abs=5e-4)
    assert library("switches_off_late", last=2015)[0]["Avaria"].att == found["att"]


def test_a_treatment_that_ended_before_the_sample_does_not_count(cli):
    data = table("one_late_adopter")
    data.loc[(data["state"] == "Cestia") & data["year"].isin([1981, 1982]), "treated"] = 1
    refusal = cli(saved(data))
    without = cli(saved(data, f"--treatment treated {advised(refusal.err, '--exclude')}"))
    assert "Cestia" not in without.json["fits"][0]["weights"]
    later = cli(saved(data, "--treatment treated --first 1983"))
    assert "Cestia" in later.json["fits"][0]["weights"]
    assert "marks" not in later.err


@pytest.mark.parametrize("start", [1984, 1980])
def test_a_short_history_costs_only_its_own_unit(cli, start):
    data = table("one_early_adopter")
    data.loc[(data["state"] == "Dunmark") & (data["year"] >= start), "treated"] = 1
    outcome = cli(line := saved(data))
    fits = by_unit(outcome.json)
    assert list(fits) == ["Avaria", "Elvora"]
    assert list(outcome.json["left_out"]) == ["Dunmark"]
    assert "'Dunmark' is left out" in outcome.err
    assert "Left out: Dunmark." in cli(line.removesuffix(" --json")).out
    assert fits == by_unit(cli(f"{line} --exclude Dunmark").json)


def test_the_library_leaves_out_a_short_history():
    fits, said = library("one_early_adopter")
    assert list(fits) == ["Avaria", "Elvora"]
    assert "at least 9" in fits.left_out["Dunmark"]
    assert "'Dunmark' is left out" in said
    assert "Dunmark" not in fits["Avaria"].weights


def test_each_unit_gets_as_much_of_the_horizon_as_it_has(cli):
    outcome = cli(case("one_late_adopter", "--treatment treated --horizon 4"))
    lengths = {unit: len(each["post_periods"]) for unit, each in by_unit(outcome.json).items()}
    assert lengths == {"Avaria": 4, "Dunmark": 1, "Elvora": 4}
    assert "For 'Dunmark': The data has 1 period after 2018" in outcome.err
    assert [row["units"] for row in outcome.json["pool"]["table"]] == [3, 2, 2, 2]
    fits, said = library("one_late_adopter", horizon=4)
    assert {unit: len(fit.post_periods) for unit, fit in fits.items()} == lengths
    assert "the horizon is 1 and not 4" in said


def test_a_unit_whose_data_ends_early_gets_what_it_has(cli):
    data = table("one_late_adopter").query("state != 'Elvora' or year < 2014")
    assert by_unit(cli(saved(data)).json)["Elvora"]["post_periods"] == [2012, 2013]


def test_a_column_of_first_treated_periods(cli):
    found = by_unit(cli(case("cohort_column", "--treatment first_treat")).json)
    dates = {unit: each["last_pre"] for unit, each in found.items()}
    assert dates == {"Avaria": 2009, "Elvora": 2011}
    assert read_treatment(CASES / "cohort_column.csv", "first_treat") == dates


@pytest.mark.parametrize("column", ["treated", "post"])
def test_a_dummy_for_the_group_or_the_period_gets_the_flags_to_use(cli, column):
    refusal = cli(case("group_and_post", f"--treatment {column}"))
    flags = refusal.err.splitlines()[-1].strip()
    assert (refusal.status, flags) == (1, "--treated Avaria --last-pre 2009")
    assert cli(case("group_and_post", flags)).json["treated"] == "Avaria"
    with pytest.raises(synthcycle.DataError, match=r"\{'Avaria': 2009\}"):
        read_treatment(CASES / "group_and_post.csv", column)


@pytest.mark.parametrize(
    "spell", [lambda y: f"{y}-{(y + 1) % 100:02}", lambda y: f"{y // 4 + 1500}Q{y % 4 + 1}"]
)
def test_dates_in_fiscal_years_or_quarters(cli, spell):
    data = table("cohort_column")
    data["year"] = data["year"].map(spell)
    data["first_treat"] = data["first_treat"].map(lambda year: spell(year) if year else "never")
    flags = f"--treatment first_treat --method sc --last {spell(2011)}"
    found = cli(saved(data, flags)).json
    assert (found["treated"], found["last_pre"]) == ("Avaria", spell(2009))
    assert "Elvora" in found["weights"]
    both = cli(saved(data, f"{flags} --last {spell(2012)} --not-yet-treated --horizon 2")).json
    assert [len(each["weights"]) for each in both["fits"]] == [7, 6]


def test_a_repeated_outcome_is_refused(cli):
    outcome = cli(case("cohort_column", f"{SC} --outcome y --outcome first_treat"))
    assert (outcome.status, outcome.out) == (1, "")
    assert "--outcome is given twice" in outcome.err
