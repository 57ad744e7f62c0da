"""A claim, and the rule that turns what was found under each convention into a verdict."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import pandas as pd

from synthcycle.common.text import CONVENTION_NAMES
from synthcycle.pipeline.replication.layouts.studies import BOTH, Date
from synthcycle.pipeline.replication.scorecard.evidence import Event, Evidence, NotRunError
from synthcycle.simulation.runner import UNITS

#: A `description` of the data is checked, and stays out of every count of verdicts.
Kind = Literal["theory", "simulation", "application", "description"]


class Finding(NamedTuple):
    holds: bool
    found: str  # our figures, in a few words
    narrowly: bool = False  # whether it holds in the claim's narrower sense
    remark: str = ""


Test = Callable[[Evidence], Finding]


@dataclass(frozen=True)
class Section:
    """Collects the claims of one part of the paper."""

    claims: list["Claim"]
    place: str
    needs: str  # a study, or "simulation"
    kind: Kind
    conventions: tuple[str, ...] = BOTH
    describes_table1: bool = False  # then the printed table can be put to the same test
    event: Event | None = None

    def claim(
        self,
        published: str,
        criterion: str,
        narrower: str = "",
        *,
        see: str = "",
        central: bool = False,
        date: Date | None = None,
        also_needs: tuple[str, ...] = (),
    ) -> Callable[[Test], Test]:
        def register(test: Test) -> Test:
            about = published, criterion, narrower, central, date, also_needs, see
            self.claims.append(Claim(self, test, *about))
            return test

        return register


@dataclass(frozen=True)
class Claim:
    section: Section
    test: Test
    published: str  # our paraphrase
    criterion: str
    narrower: str = ""  # the sense in which the claim would count as conditional
    central: bool = False  # whether the paper's case rests on it
    date: Date | None = None  # which of a study's fits it is about
    also_needs: tuple[str, ...] = ()  # studies beside its section's
    exhibits: str = ""  # where its evidence is shown, such as "table:theory figure:theory"

    @property
    def name(self) -> str:
        return self.test.__name__

    @property
    def needs(self) -> tuple[str, ...]:
        return self.section.needs, *self.also_needs


def judge(claim: Claim, results: Mapping[str, pd.DataFrame]) -> dict[str, object]:
    """The claim's row of the scorecard."""
    section = claim.section
    evidence = {name: Evidence(results, section.needs, name) for name in section.conventions}
    first = evidence[section.conventions[0]]
    try:
        if section.event:
            first.require(section.event)
        findings = {name: claim.test(each) for name, each in evidence.items()}
    except NotRunError as missing:
        reason = dict.fromkeys(("evidence", "detail"), str(missing))
        return _about(claim) | {"replicated": "none", "verdict": "not_run"} | reason

    if all(finding.holds for finding in findings.values()):
        verdict = "reproduced"
    elif any(finding.holds or finding.narrowly for finding in findings.values()):
        verdict = "conditional"
    else:
        verdict = "not_reproduced"
    outcomes = {name: _outcome(finding, claim) for name, finding in findings.items()}
    remark = next((finding.remark for finding in findings.values() if finding.remark), "")
    outcome, printed = f"{_by_convention(outcomes)}.", _on_the_printed_table(claim, results)
    files = ", ".join(f"results/{table}.csv" for table in first.used)
    return _about(claim) | {
        "replicated": _by_convention({name: finding.found for name, finding in findings.items()}),
        "verdict": verdict,
        "evidence": _joined(outcome, remark, printed, f"({files})"),
        "detail": _joined(outcome if verdict == "conditional" else "", remark, printed),
        "remark": remark,
        **{f"under_{name}": text for name, text in outcomes.items()},
    }


def _about(claim: Claim) -> dict[str, object]:
    narrower = f"Conditional if only {claim.narrower}." if claim.narrower else ""
    return {
        "claim": claim.name,
        "published": claim.published,
        "place": claim.section.place,
        "criterion": _joined(claim.criterion, narrower),
        "needs": claim.section.needs,
        "central": claim.central,
        "kind": claim.section.kind,
        "date": claim.date,
        "exhibits": claim.exhibits,
        **dict.fromkeys(["remark", *(f"under_{name}" for name in BOTH)]),
    }


def _on_the_printed_table(claim: Claim, results: Mapping[str, pd.DataFrame]) -> str:
    if not claim.section.describes_table1:
        return ""
    printed = results["table1"].assign(ratio=lambda cells: cells["published"], units=UNITS)
    finding = claim.test(Evidence({"simulation": printed}, "simulation", "authors"))
    return f"Applied to the printed table, the criterion {_outcome(finding, claim)}."


def _outcome(finding: Finding, claim: Claim) -> str:
    if finding.holds:
        return "holds"
    return f"holds only {claim.narrower}" if finding.narrowly else "does not hold"


def _by_convention(texts: Mapping[str, str]) -> str:
    first = next(iter(texts.values()))
    if len(texts) == 1:
        return first[:1].upper() + first[1:]
    if len(set(texts.values())) == 1:
        return f"Both conventions: {first}"
    return ". ".join(f"{CONVENTION_NAMES[name].capitalize()}: {x}" for name, x in texts.items())


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
