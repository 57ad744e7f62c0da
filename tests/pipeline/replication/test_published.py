"""Our numbers against the authors' scripts and the printed Table 1."""

import pandas as pd
import pytest

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import published
from synthcycle.project import ROOT
from synthcycle.simulation import runner

PUBLISHED = tables.Results({path.stem: path for path in ROOT.glob("data/published/*.csv")})


def compared(results):
    return pd.DataFrame(published.reference({**PUBLISHED, **results}))


def test_every_weight_vector_and_path_matches_the_authors_scripts(original):
    found = compared(original)
    assert found["kind"].value_counts().to_dict() == {"weights": 23, "path": 20}
    assert found["agrees"].all(), found[~found["agrees"]]


def test_the_comparison_notices_a_wrong_weight_a_wrong_path_and_a_missing_donor():
    weights = PUBLISHED["authors_weights"].assign(convention="authors")
    paths = PUBLISHED["authors_paths"].assign(convention="authors")
    assert compared({"weights": weights, "estimates": paths})["agrees"].all()
    weights.loc[0, "weight"] += 4e-4
    paths.loc[0, "counterfactual"] *= 1 + 6e-5
    assert (~compared({"weights": weights[:-1], "estimates": paths})["agrees"]).sum() == 3


@pytest.fixture(scope="module")
def cells():
    names = ("authors", "unit_loadings", "random_drift")
    runs = [run for name in names for run in runner.table1_runs(name, 10_000)]
    ours = runner.table(runner.simulate(runner.blocks(runs), runner.SEED), "table1")
    return published.table1(pd.DataFrame(ours), PUBLISHED["table1_published"])


def test_table1(cells):
    authors, ones = (tables.where(cells, convention=name) for name in ("authors", "unit_loadings"))
    others = authors[~published.is_disputed(authors)]
    assert len(others) == 144
    assert others["matched"].sum() >= 137

    stated, ones = authors[published.is_disputed(authors)], ones[published.is_disputed(ones)]
    assert len(stated) == len(ones) == 18
    assert (stated["ratio"] < stated["published"]).all()
    assert (ones["ratio"] - ones["published"]).abs().max() <= 0.025


def test_random_drifts_give_model_1s_unrestricted_cells_and_not_its_nonnegative_ones(cells):
    matched = cells[cells["model"] == 1].groupby(["convention", "weights"])["matched"].sum()
    assert matched["authors", "unrestricted"] < matched["random_drift", "unrestricted"] == 18
    assert matched["random_drift", "nonnegative"] < matched["authors", "nonnegative"] == 18


@pytest.mark.parametrize(
    ("replications", "se", "ratio", "matched"),
    [
        (10_000, 0.01, 0.547, True),
        (10_000, 0.01, 0.548, False),
        (10_000, 0.01, 0.452, False),
        (1_000_000, 0.001, 0.535, True),  # print keeps its standard error of 0.01
        (1_000_000, 0.001, 0.536, False),
    ],
)
def test_a_cell_is_matched_within_rounding_and_three_errors_of_a_difference(
    replications, se, ratio, matched
):
    ours = pd.DataFrame(
        {"model": [1], "units": 12, "ratio": ratio, "se": se, "replications": replications}
    )
    printed = pd.DataFrame({"model": [1], "ratio": 0.5})
    assert published.table1(ours, printed)["matched"].item() is matched
