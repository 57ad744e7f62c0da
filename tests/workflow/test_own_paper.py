"""`make studies`, as a newcomer runs it: a wheel, an empty folder, a file and a short config."""

import html
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
import yaml
from checkout import PATIENCE, ROOT, Checkout, rules_run
from own_study import EFFECT_PERCENT, own_panel

import synthcycle
from synthcycle.common.text import number
from synthcycle.pipeline import tables

pytestmark = pytest.mark.xdist_group("own_paper")

#: Too short for SBC, for an interval and for a placebo date; and one donor has no placebo.
SHORT = {"data": "gdp.csv", "treated": "Finland", "first": 1986, "last_pre": 1990}
SHORT |= {"method": "sc", "donors": ["Sweden"]}
#: A block of the config's manual.
EXAMPLE = re.search(r"```yaml\n(.*?)```", (ROOT / "config/README.md").read_text("utf-8"), re.S)[1]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    base = tmp_path_factory.mktemp("newcomer")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", base]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(base.glob("*.whl"))) as wheel:
        wheel.extractall(base / "site")
    mine = Checkout(base / "mine")
    mine.env["PYTHONPATH"] = str(base / "site")
    mine.snakefile = base / "site/synthcycle/_project/Snakefile"
    (mine / "config").mkdir(parents=True)
    (mine / "config/config.yaml").write_text(EXAMPLE)
    mine.configure({"studies": {"short": SHORT}})
    shutil.copy(ROOT / "data/bundled/pwt91.csv", mine / "gdp.csv")
    done = subprocess.run(
        [sys.executable, "-m", "synthcycle", "replicate", "mine", "studies", "--cores", "2"],
        cwd=base,
        env=mine.env,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert done.returncode == 0, done.stderr
    mine.output = done.stdout
    return mine


@pytest.fixture
def rerun(folder, tmp_path):
    """Runs Snakemake in a copy of that folder."""
    copy = folder.copy(tmp_path / "mine")
    copy.env = folder.env

    def run(*arguments, **options):
        return copy.run(*arguments, "--snakefile", folder.snakefile, **options)

    run.folder = copy
    return run


def text(folder, study):
    return " ".join(folder.read(f"results/studies/{study}/paper.tex").split())


def test_the_plan_holds_nothing_of_the_replication(folder):
    (log,) = (folder / ".snakemake/log").iterdir()
    assert "site/synthcycle/_project/" in log.read_text()
    steps = rules_run(log.read_text())
    assert {x for x in steps if not x.startswith("study_")} == {"download", "panel", "studies"}
    assert "study_figures" not in steps
    assert {path.name for path in (folder / "results").iterdir()} == {
        "data.json",
        "panels",
        "studies",
    }


def test_the_paper_the_page_and_the_last_message_give_the_librarys_answer(folder):
    fit = synthcycle.fit(synthcycle.load_bundled("pwt91"), "Sweden", 1990, log=True)
    summary = tables.read(folder / "results/studies/sweden/tables/summary.csv").iloc[0]
    assert [summary["lower"], summary["upper"]] == pytest.approx(fit.att_interval().tolist())
    paper = text(folder, "sweden")
    for said in paper, folder.read("results/studies/sweden/report.html"), folder.output:
        assert f"{number(-fit.att)}% below" in " ".join(said.replace("\\%", "%").split())
    assert f"$p = {number(fit.placebo_in_space().p_value, 3)}$" in paper
    assert not re.search("convention|authors' code|verdict|the original|replicat", paper)


def test_the_code_on_the_page_runs_in_the_folder(folder, monkeypatch):
    page = folder.read("results/studies/sweden/report.html")
    monkeypatch.chdir(folder.path)
    exec(html.unescape(re.search(r'<pre id="python">(.*?)</pre>', page, re.S)[1]), names := {})
    summary = tables.read(folder / "results/studies/sweden/tables/summary.csv")
    assert names["fit"].att == pytest.approx(summary["att"].item())


@pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")
def test_each_pdf_is_short_and_has_nothing_off_the_page(folder, built):
    for checkout, study in (folder, "sweden"), (folder, "short"), (built, "own"):
        assert (checkout / f"results/studies/{study}/paper.pdf").read_bytes().startswith(b"%PDF")
        log = (checkout / f"results/studies/{study}/paper.log").read_text(errors="replace")
        assert int(re.search(r"Output written .*\((\d+) pages", log)[1]) <= 8
        assert not re.findall(r".*(?:undefined on|Overfull|too large|Rerun to|multiply).*", log)


def test_a_check_that_cannot_run_is_a_sentence_and_has_no_figure(folder):
    paper = text(folder, "short")
    for words in "too few forecasts", "no placebo among other units", "too few to date":
        assert words in paper
    assert "Finland lies outside the range of its donors" in paper
    assert "`method" not in paper
    figures = {path.stem for path in (folder / "results/studies/short/figures").glob("*.pdf")}
    assert figures == {"counterfactual", "effect"}


def test_the_whole_replication_names_the_target_that_such_a_study_can_use(rerun):
    output = rerun(succeeds=False)
    assert re.search(r"studies\.short.*`make studies`", output)
    assert not rules_run(output)


def test_a_plain_run_gives_an_own_study_its_paper(built):
    assert list(built.path.glob("results/studies/*/*.tex")) == [
        built / "results/studies/own/paper.tex"
    ]
    stated = re.search(r"on average ([\d.]+)\\% above", text(built, "own"))
    assert float(stated[1]) == pytest.approx(EFFECT_PERCENT, abs=2)
    assert own_panel().index[-1] in text(built, "own")


def test_a_template_gets_the_tables_that_it_declares_and_no_others(rerun):
    assert "Nothing to be done" in rerun("studies")
    example = re.search(r"```latex\n(.*?)```", (ROOT / "docs/templates.md").read_text(), re.S)[1]
    (template := rerun.folder / "mine.tex.j2").write_text(example)
    study = yaml.safe_load(EXAMPLE)["studies"]["sweden"] | {"template": template.name}
    rerun.folder.configure({"studies": {"mine": study}, "only": ["mine"]})
    assert not {"study_placebos", "study_robustness", "study_methods"} & rules_run(rerun("studies"))
    assert "figures/counterfactual.pdf" in text(rerun.folder, "mine")

    template.write_text(example.replace("needs:", "needs: wieghts"))
    assert "needs 'wieghts', which does not exist. Did you mean weights?" in rerun(
        "studies", succeeds=False
    )
