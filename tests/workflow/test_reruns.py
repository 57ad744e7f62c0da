"""An edit re-runs what it affects, and nothing else."""

import re

import pytest
from checkout import rules_run
from own_study import TREATED, own_panel

from synthcycle import methods
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS


def append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + text, encoding="utf-8")


def test_a_finished_run_has_nothing_to_do_even_after_a_move(copy):
    output = copy.run()
    assert "Nothing to be done" in output
    assert "did not run: germany" in output


@pytest.mark.parametrize(
    ("file", "affected", "spared"),
    [
        ("src/synthcycle/core/hamilton.py", {"fit", "simulate", "paper"}, set()),
        ("src/synthcycle/simulation/designs.py", {"simulate", "scorecard"}, {"fit"}),
        (
            "src/synthcycle/pipeline/replication/figures/study.py",
            {"study_figures"},
            {"fit", "simulate"},
        ),
        ("paper/sections/method.tex.j2", {"paper"}, {"tables", "html_report", "study_figures"}),
        ("paper/references.bib", {"paper", "study_page", "study_paper"}, {"study_estimate"}),
        ("data/bundled/pwt91.csv", {"horse_race", "coverage_panel", "download"}, {"simulate"}),
    ],
)
def test_editing_source(copy, file, affected, spared):
    append(copy / file, "\n\n")
    rules = rules_run(copy.run("--dry-run"))
    assert affected <= rules
    assert not spared & rules


def test_a_new_colour_redraws_and_estimates_nothing_again(copy):
    looks = copy / "src/synthcycle/methods/looks.py"
    looks.write_text(looks.read_text().replace(methods.get("sbc").colour, "#123456"))
    for file in "plots/style.py", "plots/paths.py", "display/figures.py":
        append(copy / "src/synthcycle" / file, "\n\n")
    drawing = {"study_figures", "comparison_figures", "overview_figures", "html_report"}
    drawing |= {"study_page", "study_paper"}
    documents = {"paper", "try_tex", "study_try_tex", "manifest", "all"}
    assert drawing <= rules_run(copy.run("--dry-run")) <= drawing | documents


@pytest.mark.parametrize(
    ("change", "affected", "spared"),
    [
        ({"studies": {"own": {"p": 3}}}, {"fit", "paper"}, {"simulate", "backtest"}),
        ({"studies": {"own": {"title": "New"}}}, {"tables", "paper"}, {"fit", "study_figures"}),
        ({"simulation": {"seed": 1}}, {"simulate", "paper"}, {"fit"}),
    ],
)
def test_editing_the_config(copy, change, affected, spared):
    copy.configure(change)
    rules = rules_run(copy.run("--dry-run"))
    assert affected <= rules
    assert not spared & rules


def test_editing_a_data_file_refits_that_study_alone(copy):
    panel = own_panel()
    panel.loc["2012Q1":, TREATED] *= 1.1
    panel.to_csv(copy / "mes données.csv")
    before = copy.table("fits").set_index("study").query("date == 'event'")["att"]
    output = copy.run("results/fits.csv")
    after = copy.table("fits").set_index("study").query("date == 'event'")["att"]
    assert (after["own"] > before["own"] + 9).all()
    assert "wildcards: study=germany_pwt" not in output


def test_the_fit_takes_its_cycles_from_the_filter(copy):
    graph = copy.run("--rulegraph", "mermaid-js", cores=0)
    node = {rule: key for key, rule in re.findall(r"(id\d+)\[(\w+)\]", graph)}
    assert f"{node['filter']} --> {node['fit']}\n" in graph

    target = "results/studies/germany_pwt/fit/fits.csv"
    before = tables.read(copy / target)
    parts = tables.read(file := copy / "results/studies/germany_pwt/filter/decomposition.csv")
    parts.loc[parts["post"] & (parts["unit"] != "West Germany"), "cycle"] += 100
    tables.write({"decomposition": file}, STUDY_LAYOUTS, decomposition=parts)
    assert rules_run(copy.run(target)) == {"fit"}
    moved = tables.read(copy / target)["att"] - before["att"]
    at_event = tables.where(before, method="sbc", date="event").index
    assert moved[at_event].tolist() == pytest.approx([-100, -100])  # the weights sum to one
    assert not moved[before["method"] == "sc"].any()


def test_looking_for_the_data_again_refits_nothing(copy):
    (copy / "results/data.json").unlink()
    rules = rules_run(copy.run())
    assert "download" in rules
    assert not {"panel", "fit", "simulate", "backtest", "study_figures"} & rules


def test_a_config_mistake_stops_the_run_before_any_job(fresh, tmp_path):
    checkout = fresh(tmp_path)
    checkout.configure({"studies": {"germany_pwt": {"treated": "West Germny"}}})
    output = checkout.run(succeeds=False)
    assert "studies.germany_pwt.treated" in output
    assert "West Germany" in output
    output = checkout.run("--config", "simulation={replicatons: 5}", succeeds=False)
    assert "simulation.replicatons is not a known key. Did you mean replications?" in output
    assert not (checkout / "results").exists()


def test_require_data_makes_a_missing_dataset_an_error(copy):
    output = copy.run("--config", "require_data=true", succeeds=False)
    assert "require_data is set" in output
    assert "data/raw/repgermany.dta" in output
