"""Each result table names its code and its rule, and the docs list it."""

import pkgutil
import re

import pytest

from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.release import results_block
from synthcycle.project import ROOT


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_result_table_names_its_function_and_its_rule(name):
    assert callable(pkgutil.resolve_name(f"synthcycle.{LAYOUTS[name].function}"))
    assert (ROOT / f"workflow/scripts/{LAYOUTS[name].rule}.py").is_file()


def test_the_docs_list_every_result_table_with_a_link_to_its_code():
    page = (ROOT / "docs/results.md").read_text(encoding="utf-8")
    assert "\n".join(results_block.lines()) in page
    links = re.findall(r"\]\(\.\./(src/.*?)\)", page)
    assert len(links) == len(LAYOUTS)
    assert [link for link in links if not (ROOT / link).is_file()] == []
