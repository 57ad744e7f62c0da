"""The paper's tables in the docs."""

import pytest

from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.documents.table import table
from synthcycle.pipeline.publishing import markdown
from synthcycle.project import ROOT

TABLES = {
    "errors": table(
        "Errors",
        ["Method", "SBC", "SC"],
        ["In logs", ["a|b", "1.5*", "<2\nrare"]],
        over=[[("", 1), ("RMSE", 2)]],
        note="* Best.",
        rule="fit",
        source="fits",
    )
}
FILLED = r"""Before.
<!-- tables: errors -->
Errors.

| Method | RMSE<br>SBC | RMSE<br>SC |
| --- | ---: | ---: |
| **In logs** |  |  |
| a\|b | 1.5\* | \<2<br>rare |

\* Best. From `results/fits.csv`.

<!-- /tables -->
After.
"""


def test_a_block_gets_the_tables_that_it_names_and_the_rest_stays():
    page = "Before.\n<!-- tables: errors -->\nstale\n<!-- /tables -->\nAfter.\n"
    assert markdown.with_tables(page * 2, TABLES) == FILLED * 2
    assert markdown.with_tables(FILLED, TABLES) == FILLED


@pytest.mark.parametrize(
    ("page", "message"),
    [
        ("<!-- tables: errors -->\nProse.", "not closed"),
        ("<!-- tables: errors -->\nProse.\n" + FILLED, "not closed"),
    ],
)
def test_a_faulty_block_is_named_and_swallows_no_prose(page, message):
    with pytest.raises(SynthcycleError, match=message):
        markdown.with_tables(page, TABLES)


def test_a_table_that_a_run_lacks_is_named_and_the_docs_lack_none():
    page = markdown.with_tables("<!-- tables: gone -->\n<!-- /tables -->", TABLES)
    assert f"{markdown.ABSENT} `gone`." in page
    for path in ROOT.glob("docs/*.md"):
        assert markdown.ABSENT not in path.read_text(encoding="utf-8"), path
