"""The files around the code agree with it."""

import re
import runpy

import yaml

import synthcycle
from synthcycle.project import ROOT


def test_every_link_between_the_docs_leads_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("[cd]*/**/README.md")]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_the_reference_and_the_configs_tables_are_current():
    pages = runpy.run_path(str(ROOT / "workflow/docs.py"))["pages"]()
    stale = [path.name for path, text in pages.items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "Run `make docs`."
    reference = pages[ROOT / "docs/reference.md"]
    assert [name for name in synthcycle.__all__ if f"`{name}`" not in reference] == []


def test_the_citation_and_the_page_on_upgrades_have_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())
    assert citation["version"] == synthcycle.__version__
    assert synthcycle.__version__ in (ROOT / "docs/upgrading.md").read_text(encoding="utf-8")
