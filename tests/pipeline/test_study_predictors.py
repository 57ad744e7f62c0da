"""A study with predictors, from its config to its paper."""

import numpy as np
import pandas as pd
import pytest
import yaml
from checkout import Checkout, rules_run

import synthcycle
from synthcycle.errors import ConfigError
from synthcycle.pipeline import tables
from synthcycle.pipeline.running import config
from synthcycle.pipeline.studies import preflight

COLUMNS = {"unit": "country", "time": "year"}
TERMS = ["gdp@1986..1990", "trade", "schooling@1985+1990"]


@pytest.fixture
def long():
    panel = synthcycle.load_bundled("pwt91").loc[1975:1994].iloc[:, :11]
    data = panel.unstack().rename_axis(["country", "year"]).reset_index(name="gdp")
    data["trade"], data["schooling"] = np.random.default_rng(0).normal(50, 5, (2, len(data)))
    data.loc[data["year"] % 5 > 0, "schooling"] = np.nan
    return data


def settings(file, treated, **changes):
    study = {"data": {"file": str(file), "outcome": "gdp", **COLUMNS}, "treated": treated}
    study |= {"last_pre": 1990, "method": "sc", "predictors": TERMS, "convention": "authors"}
    return {"studies": {"mine": study | changes}, "paper": {"engine": "none"}}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"predictors": ["wages"]},
            "mine.predictors: The predictor 'wages' cannot be read",
        ),
        ({"predictors": ["trade@1991"]}, "studies.mine.predictors: .* past `last_pre: 1990`"),
        ({"importance": [1]}, "studies.mine.importance: "),
        ({"method": "sbc"}, "cannot use predictors. Use `method: sc`"),
        ({"data": {"bundled": "pwt91"}}, "holds an outcome alone"),
    ],
)
def test_mistakes_are_found_before_any_job(long, tmp_path, changes, message):
    long.to_csv(file := tmp_path / "long.csv", index=False)
    with pytest.raises(ConfigError, match=message):
        preflight.check(config.resolve(settings(file, long["country"][0], **changes)))


@pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")
def test_the_paper_has_the_librarys_balance_and_follows_a_change_in_a_predictor(long, tmp_path):
    folder, treated = Checkout.fresh(tmp_path / "mine"), long["country"][0]
    given = settings("long.csv", treated, importance=[3, 1, 1])
    (folder / "config/config.yaml").write_text(yaml.safe_dump(given))
    balance = "results/studies/mine/tables/balance.csv"
    for target in "results/studies/mine/paper.tex", balance:
        long["trade"] **= 2
        long.to_csv(folder / "long.csv", index=False)
        steps = rules_run(folder.run(target))
        panel = synthcycle.read_panel(long, outcome="gdp", **COLUMNS)
        table = synthcycle.read_predictors(long, TERMS, **COLUMNS)
        fit = synthcycle.fit(
            panel, treated, 1990, method="sc", predictors=table, importance=[3, 1, 1]
        )
        pd.testing.assert_frame_equal(
            tables.read(folder / balance),
            fit.balance.reset_index().rename(columns={"treated": "observed"}),
            check_dtype=False,
        )
        assert "predictor_columns" in steps
    paper = folder.read("results/studies/mine/paper.tex")
    assert "schooling@1985+1990" in paper
    assert "The importances are given." in paper
