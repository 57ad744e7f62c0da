"""Tables of the scorecard, the data and their diagnoses."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from synthcycle.common.text import CONVENTION_NAMES, percent
from synthcycle.pipeline.documents.table import VERDICT_NAMES, Results, Table, cell, out_of, table
from synthcycle.pipeline.replication.checks import stationarity
from synthcycle.pipeline.replication.exhibits.study_tables import Studies
from synthcycle.pipeline.tables import where


def build(results: Results, studies: Studies, datasets: Mapping[str, Any]) -> dict[str, Table]:
    return {
        **of_claims(results["scorecard"]),
        "conventions": _conventions(),
        "datasets": _datasets(datasets),
        "reference": _reference(results["reference"], studies),
        "donor_names": _donor_names(results["donor_names"]),
        "twins": _twins(results["twins"], studies, datasets),
        "stationarity": _stationarity(results["stationarity"], studies),
    }


def of_claims(claims: pd.DataFrame) -> dict[str, Table]:
    return {"central": _central(claims), "scorecard": _scorecard(claims)}


def _central(claims: pd.DataFrame) -> Table:
    def found(claim: Any) -> str:
        if claim.verdict == "not_run":
            return "This run has no result to judge it by."
        figures = f"{claim.replicated}."
        opening = _conditions(claim) if claim.verdict == "conditional" else None
        parts = [opening if claim.central else figures, claim.remark]
        return " ".join(filter(pd.notna, parts)) or figures

    lesser = claims[~claims["central"] & (claims["kind"] != "description")]
    failed = where(lesser, verdict="not_reproduced")
    listed: list[Any] = [*where(claims, central=True).itertuples()]
    if len(failed):
        listed += ["Lesser claims that fail", *failed.itertuples()]
    return _with_evidence(listed) | table(
        "The original's central claims, in our words.",
        ["Claim", "What we find", "Verdict"],
        (
            x if isinstance(x, str) else [x.published, found(x), VERDICT_NAMES[x.verdict]]
            for x in listed
        ),
        note=f"The full scorecard has {len(lesser)} lesser claims, and each claim's criterion.",
        left=3,
        widths=[0.3, 0.57, 0.13],
        rule="scorecard",
        source="scorecard",
    )


def _with_evidence(listed: list[Any]) -> Table:
    """For each row of claims and headings, the exhibits that the report links it to."""
    labels = (getattr(claim, "exhibits", None) for claim in listed)
    return {"evidence": [each.split() if isinstance(each, str) else [] for each in labels]}


def _conditions(claim: Any) -> str:
    coded, written = claim.under_authors, claim.under_text
    if coded == written or pd.isna(coded) or pd.isna(written):
        return f"By our criterion it {written if pd.isna(coded) else coded}."
    return f"It {coded} with the authors' code; under the text it {written}."


def _scorecard(claims: pd.DataFrame) -> Table:
    heads = claims["place"].mask(claims["kind"] == "description", "Descriptions of the data")

    order = (claims["kind"] == "description").sort_values(kind="stable").index
    groups = claims.loc[order].groupby(heads, sort=False)
    listed = [row for head, own in groups for row in (str(head), *own.itertuples())]

    def cells(claim: Any) -> list[str]:
        figures = None if claim.verdict == "not_run" else claim.replicated
        found = "\n".join(filter(pd.notna, [figures, claim.detail]))
        words = f"Central. {claim.published}" if claim.central else claim.published
        return [f"{words}\n{claim.criterion}", found, VERDICT_NAMES[claim.verdict]]

    return _with_evidence(listed) | table(
        "The full scorecard.",
        ["Claim, and our criterion", "Our figures, and the evidence", "Verdict"],
        (row if isinstance(row, str) else cells(row) for row in listed),
        left=3,
        widths=[0.44, 0.43, 0.13],
        rule="scorecard",
        source="scorecard",
    )


def _conventions() -> Table:
    return table(
        "Where the original's text and the authors' code differ.",
        ["Choice", "Text", "Authors' code"],
        [
            ["Window of the donors' filter", "up to T₀", "up to T₀ + h, or the whole sample"],
            ["Scaling of periods", "none", "by the spread across units, for non-negative weights"],
            ["Intercept in unrestricted SBC", "yes", "no"],
            ["Spread of Model 3's walk loadings", "a variance", "a standard deviation"],
            ["SC's pre-treatment MSE", "from period h + p", "from the first period"],
        ],
        left=3,
        note="The text gives its window in Step 1 and again for both applications. Only Lemma 2 "
        "lets the filter's regression run to T₀ + h. For the intercept we follow its Section 4, "
        "though its Section 3.1 says that none is needed. The authors' code uses the whole sample "
        "for German reunification alone.",
        rule="tables",
        source="",
    ) | {"file": "results/values.json"}


def _datasets(datasets: Mapping[str, Any]) -> Table:
    return table(
        "The data.",
        ["Dataset", "Fingerprint"],
        ([data["title"], data["fingerprint"] or "missing"] for data in datasets.values()),
        left=2,
        note="A fingerprint is a hash of the values, whatever the file that they came in.",
        rule="download",
        source="",
    ) | {"file": "results/data.json"}


def _reference(compared: pd.DataFrame, studies: Studies) -> Table:
    def cells(own: pd.DataFrame) -> Iterator[str]:
        for kind, scale in ("weights", 1), ("path", 100):
            rows = where(own, kind=kind)
            yield out_of(rows["agrees"].sum(), len(rows))
            yield cell(scale * rows["difference"].max(), 3)

    return table(
        "Our fits against those of the authors' R scripts.",
        ["Study", "Agree", "Largest difference", "Agree", "Largest difference (%)"],
        ([studies[name].title, *cells(own)] for name, own in compared.groupby("study", sort=False)),
        over=[[("", 1), ("Weight vectors", 2), ("Counterfactual paths", 2)]],
        note="For Hong Kong the scripts were given the World Bank's series of GDP per head.",
        rule="reference",
        source="reference",
    )


def _donor_names(names: pd.DataFrame) -> Table:
    return table(
        "The series under each header of the authors' German file.",
        ["Header", "Series in the original panel", "That series", "The next closest"],
        (
            [
                row.header,
                "not found" if pd.isna(row.true_name) else row.true_name,
                percent(row.difference, 1),
                percent(row.next_difference, 1),
            ]
            for row in names.itertuples()
        ),
        over=[[("", 2), ("Largest difference in any year", 2)]],
        left=2,
        rule="donor_names",
        source="donor_names",
    )


def _twins(twins: pd.DataFrame, studies: Studies, datasets: Mapping[str, Any]) -> Table:
    def rows() -> Iterator[list[str] | str]:
        for original, family in twins.groupby("twin_of", sort=False):
            title = studies[original if original in studies else family["study"].iloc[0]].title
            yield f"{title}: first {family['periods'].iloc[0]} periods after treatment"
            for dataset, own in family.groupby("dataset", sort=False):
                names = [datasets[dataset]["title"], ""]
                for name, row in zip(names, own.to_dict("records"), strict=True):
                    figures = [cell(row[column], 1) for column in columns]
                    yield [name, CONVENTION_NAMES[row["convention"]], *figures]

    columns = ["growth_percent", "sbc_percent", "sc_percent"]
    columns += ["sbc_placebo_percent", "sc_placebo_percent"]
    return table(
        "The studies on other data.",
        ["Dataset", "Convention", "Growth", *["SBC", "SC"] * 2],
        rows(),
        over=[[("", 3), ("Effect", 2), ("Placebo error", 2)]],
        left=2,
        note="Effects and errors are in percent of the observed mean, with each study's first "
        "weight set. Growth is the treated unit's mean rate until then. Donor pools differ where "
        "the data does.",
        rule="twins",
        source="twins",
    )


def _stationarity(tests: pd.DataFrame, studies: Studies) -> Table:
    def cells(own: pd.DataFrame) -> Iterator[str]:
        for series in stationarity.TESTS:
            rows = where(own, series=series)
            if series == "sc_residual":
                p_value = rows["p_value"].max()
                yield "<0.01" if p_value < 0.01 else cell(p_value, 2)
            else:
                yield f"{(rows['p_value'] < stationarity.SIZE).sum()} of {len(rows)}"
            yield percent(rows["power"].max())

    return table(
        "Unit-root and cointegration tests before treatment.",
        ["Study", "Rejected", "Power", "Rejected", "Power", "p-value", "Power"],
        ([studies[study].title, *cells(own)] for study, own in tests.groupby("study", sort=False)),
        over=[
            [("", 1), ("Unit root in levels", 2), ("Unit root in cycles", 2), ("SC residual", 2)]
        ],
        note=f"Augmented Dickey-Fuller tests of each unit at the {stationarity.SIZE:.0%} level, "
        f"with {stationarity.LAGS} lag and a constant, and a trend for levels. SC's residual is "
        "judged by Engle and Granger's distribution for two series, under the null of no "
        "cointegration. More weights than one were fitted, so it rejects too readily. Power is the "
        "simulated rejection rate at the same length against an AR(1) with coefficient "
        f"{stationarity.ALTERNATIVE}.",
        rule="stationarity",
        source="stationarity",
    )
