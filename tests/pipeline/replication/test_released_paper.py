"""The form of the committed paper, as its reader sees it."""

import re
import shutil
import subprocess
import unicodedata

import pytest

from synthcycle.project import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")


@pytest.fixture(scope="module")
def text():
    """A form feed ends each page."""
    command = ["pdftotext", ROOT / "paper/paper.pdf", "-"]
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout


@pytest.fixture(scope="module")
def pages(text):
    """The text of each page, up to the references."""
    main, _ = re.split(r"(?m)^\f?References$", text)
    return main.split("\f")


@pytest.fixture(scope="module")
def abstract(pages):
    return " ".join(re.search(r"Abstract(.*)Keywords", pages[0], re.DOTALL)[1].split())


def test_it_is_short_and_has_few_exhibits(pages):
    assert len(pages) <= 15
    assert 6 <= len(re.findall(r"(?m)^(?:Table|Figure) R\d+:", "\n".join(pages))) <= 9


def test_its_main_text_has_no_identifier_path_hash_or_exponent(pages):
    code = r"\w+_\w+|\w+\.(?:csv|py|json|md)\b|\b[0-9a-f]{12,}\b|\de[-\N{MINUS SIGN}+]?\d"
    assert re.findall(code, " ".join(pages)) == []


def test_its_appendix_is_short_and_has_no_words_of_the_program(text):
    _, appendix = re.split(r"\fA\s+Estimators and data", text)
    assert appendix.count("\f") <= 30
    assert re.findall(r"Caution:|Note\. |[Ww]arning:|--[a-z]|\w=(?:True|False)", appendix) == []


def test_no_page_of_its_appendix_but_the_last_is_half_empty(text):
    first = text[: re.search(r"\fA\s+Estimators and data", text).end()].count("\f") + 1
    command = ["pdftotext", "-bbox", "-f", str(first), ROOT / "paper/paper.pdf", "-"]
    boxes = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    top, bottom = 72, 770  # of the text on A4, in points; the page's number is below it
    ends = [
        max(y for y in map(float, re.findall(r'yMax="([\d.]+)"', page)) if y < bottom + 10)
        for page in boxes.split("<page ")[1:-1]
    ]
    assert min(ends) > top + 0.6 * (bottom - top)


def test_its_abstract_is_short_and_has_few_numbers(abstract):
    assert len(abstract.split()) <= 150
    assert len(re.findall(r"\d[\d,.]*", abstract.replace("(2025)", ""))) <= 6


def test_its_abstract_ends_with_the_readmes_five_findings(abstract):
    def letters(words):
        return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", words)))

    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    verdict = re.search(r"<!-- verdict -->(.*)<!-- /verdict -->", readme, re.DOTALL)[1]
    findings = verdict.strip().splitlines()
    assert [len(x.split()) <= 35 and ". " not in x for x in findings] == [True] * 5
    assert letters(abstract).endswith(letters(verdict))
