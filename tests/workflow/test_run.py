"""What a finished run leaves, with no network and no original data."""

import json
import re
import shutil
import subprocess
import zipfile
from html.parser import HTMLParser

import pytest
from checkout import Checkout, rules_run
from own_study import EFFECT_PERCENT, UNITS

from synthcycle import __version__
from synthcycle.cli import main
from synthcycle.common.text import number, span
from synthcycle.pipeline import tables
from synthcycle.pipeline.documents import latex
from synthcycle.pipeline.replication import catalogue
from synthcycle.pipeline.replication.catalogue import STUDY_FIGURES
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.release import expected

PROMISED = {
    "estimates": "study convention last_pre method weights period observed counterfactual",
    "weights": "study convention last_pre method weights donor weight",
    "simulation": "convention model parameter t0 units weights window ratio se replications",
    "scorecard": "claim published replicated verdict evidence",
}


@pytest.mark.parametrize("name", PROMISED)
def test_result_files_have_their_promised_columns(built, name):
    assert set(PROMISED[name].split()) <= set(built.table(name).columns)


def test_no_row_of_a_result_is_listed_twice(built):
    for name in LAYOUTS:
        assert not built.table(name).duplicated(LAYOUTS[name].keys).any(), name


def test_a_missing_study_is_named_everywhere_with_its_cure(built):
    paper = built.read("paper/build/paper.tex")
    for text in built.output, paper, built.read("results/report.html"):
        text = " ".join(text.split())
        assert "did not run: germany." in text
        assert "data/raw/repgermany.dta" in text
    claims = built.table("scorecard").query("needs == 'germany'")
    assert set(claims["verdict"]) == {"not_run"}
    assert claims["evidence"].str.contains("data/raw/repgermany.dta").all()
    assert set(built.table("estimates")["study"]) == {"germany_pwt", "own"}
    assert "germany_estimate" not in paper


def test_an_own_study_gets_fits_figures_and_sections(built):
    (att,) = built.table("findings").query("study == 'own' and convention == 'text'")["att"]
    assert att == pytest.approx(EFFECT_PERCENT, abs=2)
    paper, report = built.read("paper/build/paper.tex"), built.read("results/report.html")
    for kind in STUDY_FIGURES:
        assert (built / f"figures/own_{kind}.pdf").read_bytes().startswith(b"%PDF")
        assert f"own_{kind}.pdf" in paper
        assert f'id="figure-own_{kind}"' in report
    assert r"\section{Cocoa \& coffee, 100\% \textbackslash{}undefined\{ours\}}" in paper
    for text, studies in (paper, 1), (report, 2):  # the paper has no paragraph on a twin
        assert len(re.findall(r"out at the 10.*?keeps its sign in \d+ of", text)) == studies


def test_an_own_study_gets_a_page_that_agrees_with_the_tables(built):
    assert list(built.path.glob("results/studies/*/*.html")) == [built / catalogue.page("own")]
    assert catalogue.page("own") in built.output
    page = built.read(catalogue.page("own"))
    found = built.table("findings").query("study == 'own' and convention == 'text'").iloc[0]
    assert f"{number(found['att'])}% above" in page
    assert span(found["att_lower"], found["att_upper"], "%") in page
    assert "<h1>Cocoa &amp; coffee" in page
    assert "last_pre: 2011Q4" in page
    assert "<script" not in page


def test_names_stay_text(built):
    weights = tables.read(built / "results/weights.csv").query("study == 'own'")
    assert set(weights["donor"]) == set(UNITS[1:])
    assert ",=1+1" not in built.read("results/weights.csv")
    assert not list(built.path.rglob("pwned"))


def test_the_report_needs_nothing_else(built):
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)
            links.extend(value for key, value in attributes if key in ("src", "href"))
            anchors.extend(f"#{value}" for key, value in attributes if key == "id")

    tags, links, anchors = [], [], []
    Page().feed(built.read("results/report.html"))
    values = json.loads(built.read("results/values.json"))
    assert {f"#table-{name}" for name in values["tables"]} <= set(anchors)
    assert len(anchors) == len(set(anchors))
    assert tags.count("img") == len(list((built / "results/figures").iterdir()))
    elsewhere = {link for link in links if not link.startswith("data:")} - set(anchors)
    assert {f"results/{link}" for link in elsewhere} == {catalogue.page("own")}


@pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")
def test_the_pdf_has_no_undefined_reference_and_nothing_off_the_page(built):
    assert (built / "paper/build/paper.pdf").read_bytes().startswith(b"%PDF")
    log = (built / "paper/build/paper.log").read_text(errors="replace")
    assert "Output written" in log
    assert not re.findall(r".*(?:undefined on|Overfull|too large|Rerun to|multiply).*", log)


def test_the_manifest_records_the_run(built):
    manifest = json.loads(built.read("results/manifest.json"))
    assert manifest["seeds"]["simulation"] == manifest["config"]["simulation"]["seed"]
    assert manifest["datasets"]["own"]["source"] == "mes données.csv"
    assert re.fullmatch("[0-9a-f]{16}", manifest["datasets"]["pwt56_real"]["fingerprint"])
    assert "germany" in manifest["studies_not_run"]
    assert {"numpy", "snakemake"} <= set(manifest["packages"])


def test_every_exhibit_names_a_rule_that_ran_and_files_that_exist(built):
    exhibits = built.table("exhibits")
    assert set(exhibits["rule"]) <= rules_run(built.output)
    assert all((built / path).is_file() for path in [*exhibits["script"], *exhibits["output"]])


def test_snakemakes_own_report_has_captions(copy):
    copy.run("--report", "run.html")
    page = copy.read("run.html")
    assert "Each checkable claim" in page
    assert "Donor weights in" in page


def test_the_archive_holds_code_data_and_results_and_runs_unpacked(copy, tmp_path):
    assert rules_run(copy.run("archive")) == {"archive"}
    with zipfile.ZipFile(copy / "dist/synthcycle-replication.zip") as packed:
        packed.extractall(tmp_path)
    unpacked = Checkout(tmp_path / "synthcycle")
    for name in "results/scorecard.csv", "paper/build/paper.tex":
        assert unpacked.read(f"deposited/{name}") == copy.read(name)
    pdf = "paper/build/paper.pdf"
    assert (unpacked / f"deposited/{pdf}").exists() == (copy / pdf).exists()
    assert unpacked.read("config/config.yaml") == copy.read("config/config.yaml")
    assert not any((unpacked / name).exists() for name in ("results", "paper/build", "logs"))
    manifest = json.loads(unpacked.read("deposited/results/manifest.json"))
    assert (manifest["synthcycle"], manifest["commit"]) == (__version__, None)
    if (copy / pdf).exists() and shutil.which("latexmk"):
        for paper in (unpacked / "deposited").rglob("paper.tex"):
            paper.with_suffix(".pdf").unlink()
            command = ["latexmk", "-pdf", "-interaction=nonstopmode", paper.name]
            subprocess.run(command, cwd=paper.parent, capture_output=True, check=True)
            assert "undefined" not in paper.with_suffix(".log").read_text(errors="replace")
    unpacked.run("results/studies/own/fit/weights.csv")
    assert unpacked.read(name := "results/studies/own/fit/weights.csv") == copy.read(name)


def test_the_documented_template_works(built, tmp_path):
    example = re.findall(r"```latex\n(.*?)```", built.read("docs/templates.md"), re.DOTALL)
    (template := tmp_path / "mine.tex.j2").write_text(example[1])
    values = json.loads(built.read("results/values.json"))
    latex.write_paper(values, str(template), tmp_path / "paper.tex")
    stated = re.search(r"d'Ivoire is ([\d.]+)", (tmp_path / "paper.tex").read_text("utf-8"))
    assert float(stated[1]) == pytest.approx(EFFECT_PERCENT, abs=2)


def test_a_template_that_declares_its_needs_waits_for_no_other_table(copy):
    example = re.findall(r"```latex\n(.*?)```", copy.read("docs/templates.md"), re.DOTALL)[2]
    (copy / "mine.tex.j2").write_text(example.replace("germany", "germany_pwt"))
    copy.configure({"paper": {"template": "mine.tex.j2", "engine": "none"}})
    for name in "simulation", "coverage":
        shutil.rmtree(copy / "results" / name)
    for name in "simulation.csv", "horse_race.csv", "scorecard.csv", "values.json":
        (copy / "results" / name).unlink()
    assert rules_run(copy.run("manuscript")) == {"paper", "manuscript"}
    fits = tables.where(copy.table("fits"), study="germany_pwt", convention="text", method="sbc")
    paper = copy.read("paper/build/paper.tex")
    assert number(abs(tables.where(fits, date="event")["att"].item())) in paper
    assert "germany_pwt_estimate.pdf" in paper


def test_release_refuses_when_a_study_did_not_run(copy):
    before = copy.read("README.md"), copy.read("data/expected/weights.csv")
    assert "Nothing was released. This did not run: germany" in copy.run("release", succeeds=False)
    assert (copy.read("README.md"), copy.read("data/expected/weights.csv")) == before


@pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")
def test_release_stores_a_run_that_it_has_no_objection_to(copy):
    manifest = json.loads(copy.read("results/manifest.json"))
    manifest |= {"published_studies_not_run": [], "studies_not_run": [], "datasets": {}}
    (copy / "results/manifest.json").write_text(json.dumps(manifest))
    copy.run("release", "--allowed-rules", "release")
    assert "own," in copy.read("data/expected/weights.csv")
    assert "did not run" in copy.read("README.md")
    assert (copy / "paper/paper.pdf").read_bytes() == (copy / "paper/build/paper.pdf").read_bytes()


def test_verify_names_what_differs_from_the_release(built, capsys):
    assert main(["verify", str(built.path)]) == 1  # the small config has other replications
    output = capsys.readouterr().err
    assert "replications is 250, released 10000" in output
    assert "study=germany_pwt" not in output


def test_verify_passes_on_the_released_run_and_fails_after_one_change(copy, monkeypatch, capsys):
    monkeypatch.setattr(expected, "FOLDER", copy / "released")
    expected.store(tables.Results.in_folder(copy / "results", LAYOUTS))
    command = ["verify", str(copy.path)]
    assert main(command) == 0
    assert main([*command, "--all"]) == 1

    paths = tables.read(file := copy / "results/estimates.csv")
    paths.loc[0, "observed"] += 10  # a value that is not released
    tables.write({"estimates": file}, LAYOUTS, estimates=paths)
    assert main(command) == 1
    assert "results/estimates.csv, study=germany_pwt" in capsys.readouterr().err

    file.write_text("study\n")
    assert main(command) == 1
    assert "is damaged" in capsys.readouterr().err
    file.unlink()
    assert main(command) == 1
    assert "Run the pipeline" in capsys.readouterr().err


def test_without_tex_the_run_leaves_the_source_and_says_what_to_install(copy, tmp_path):
    (programs := tmp_path / "bin").mkdir()
    for name in "bash", "sh", "cat", "tee", "uname", "which":
        (programs / name).symlink_to(shutil.which(name))
    copy.env["PATH"] = str(programs)
    (copy / "paper/build/paper.tex").unlink()
    assert "No PDF was made. Install latexmk" in copy.run()
    assert (copy / "paper/build/paper.tex").is_file()
    assert not (copy / "paper/build/paper.pdf").exists()


@pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")
def test_a_small_tex_costs_only_the_pdf_and_only_until_it_is_completed(copy, tmp_path):
    text = r"\documentclass{article}\usepackage{absent}\begin{document}Text.\end{document}"
    (copy / "mine").mkdir()
    (copy / "mine/paper.tex").write_text(text)
    copy.configure({"paper": {"template": "mine/paper.tex"}})
    copy.env["TEXINPUTS"] = f"{tmp_path}:"
    assert "`tlmgr install absent`" in " ".join(copy.run().split())
    assert not (copy / "paper/build/paper.pdf").exists()
    assert json.loads(copy.read("results/manifest.json"))["tex_engine"] is None

    (tmp_path / "absent.sty").touch()
    assert "Paper: paper/build/paper.pdf" in copy.run()
    assert (copy / "paper/build/paper.pdf").is_file()
