"""A TeX that lacks something is told apart from a mistake in the paper."""

import shutil

import pytest

from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.documents import typeset

pytestmark = pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")


@pytest.fixture
def attempt(tmp_path):
    def run(preamble="", body="Text.", required=False):
        tex = tmp_path / "paper.tex"
        lines = [r"\documentclass{article}", preamble, r"\begin{document}", body, r"\end{document}"]
        tex.write_text("\n".join(lines))
        typeset.attempt("latexmk", tex, None, tmp_path / "attempt", required)
        return typeset.obstacle(tmp_path / "attempt")

    return run


def test_all_absent_packages_are_named_at_once(attempt):
    said = attempt("\\usepackage{absentone}\n\\usepackage[x]{graphicx, absenttwo}")
    assert "lacks absentone.sty, absenttwo.sty." in said
    assert "`tlmgr install absentone absenttwo`" in said


def test_an_absent_bibliography_style_is_named(attempt, tmp_path):
    (tmp_path / "books.bib").write_text("@misc{a, title={A}}")
    said = attempt(body=r"\cite{a}\bibliographystyle{absentstyle}\bibliography{books}")
    assert "lacks absentstyle.bst" in said


def test_an_absent_font_is_named(attempt):
    assert "lacks absentfont.tfm" in attempt(body=r"\font\mine=absentfont \mine Text.")


@pytest.mark.parametrize("body", [r"\oops", r"\input{absentchapter}"])
def test_a_mistake_in_the_paper_still_fails(attempt, body):
    with pytest.raises(SynthcycleError, match="could not typeset"):
        attempt(body=body)


def test_an_engine_that_was_asked_for_by_name_fails_with_the_same_advice(attempt):
    with pytest.raises(SynthcycleError, match="tlmgr install absentone"):
        attempt(r"\usepackage{absentone}", required=True)


def test_the_attempt_is_repeated_only_once_the_package_is_there(attempt, tmp_path):
    attempt(r"\usepackage{absentone}")
    typeset.forget_stale(tmp_path / "attempt", tmp_path / "paper.pdf")
    with pytest.raises(SynthcycleError, match="This TeX lacks absentone"):
        typeset.deliver(tmp_path / "attempt", tmp_path / "paper.pdf")

    (tmp_path / "absentone.sty").touch()
    typeset.forget_stale(tmp_path / "attempt", tmp_path / "paper.pdf")
    assert not (tmp_path / "attempt").exists()
    assert attempt(r"\usepackage{absentone}") is None
    assert (tmp_path / "paper.pdf").read_bytes().startswith(b"%PDF")
