import datetime
import re

import pytest
import yaml
from snakemake.utils import update_config

from synthcycle.errors import ConfigError
from synthcycle.pipeline.replication import backtest
from synthcycle.pipeline.replication.studies import study
from synthcycle.pipeline.running import config
from synthcycle.pipeline.studies import preflight
from synthcycle.project import ROOT
from synthcycle.reading import READ_OPTIONS

SCHEMA = yaml.safe_load(config.SCHEMA.read_bytes())


def resolved(given, text):
    update_config(given, yaml.safe_load(text))
    return config.resolve(given)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("solvr: exact", "solvr is not a known key. Did you mean solver?"),
        ("solver: fast", "solver is 'fast'. Give one of: exact, cvxpy."),
        ("simulation: {replications: 0}", "simulation.replications is 0. Give at least 2."),
        ("simulation: {jobs: many}", "simulation.jobs is 'many'. Give a whole number."),
        ("simulation: {t0: [50, 50]}", "simulation.t0 is [50, 50]. Give a list without repeats."),
        ("simulation: 5", "simulation is 5. Give keys with values."),
        ("studies: {new: {data: pwt91, treated: Japan}}", "studies.new.last_pre is missing."),
        ("studies: {germany: {weights: [positive]}}", "studies.germany.weights.0 is 'positive'"),
        ("studies: {germany: {treated: NO}}", "studies.germany.treated is False. Give text (in q"),
        ("studies: {germany: {data: oced}}", "studies.germany.data names 'oced'"),
        ("studies: {germany: {data: {fil: a.csv}}}", "studies.germany.data.fil is not a known"),
        ("studies: {germany: {level: 90}}", "studies.germany.level is 90. Give less than 1."),
        ("studies: {../up: {data: a.csv, treated: a, last_pre: 1}}", "has the name '../up'"),
        ("studies: {oecd: {data: a.csv, treated: a, last_pre: 1}}", "would replace datasets.oecd"),
        ("datasets: {pwt91: {rename: {NO: Norway}}}", "datasets.pwt91.rename has a key that YAML"),
        ("datasets: {pwt91: {bundled: pwt9}}", "datasets.pwt91.bundled is 'pwt9'. Did you mean"),
        ("datasets: {oecd: {sources: [{file_id: 7}]}}", "Give either url, or dataverse"),
        ("datasets: {oecd: {sources: [{url: 'http://a', dataverse: b}]}}", "Give either url"),
        ("datasets: {empty: {title: Nothing}}", "datasets.empty needs"),
        (
            "only: [germny]",
            "only names 'germny', which is not under studies. Did you mean germany?",
        ),
        ("paper: {template: none.tex}", "paper.template is 'none.tex', and there is no such file"),
        ("horse_race: {panels: [rich]}", "horse_race.panels.0 is 'rich'. Give one of: rich_gdp"),
        ("config_version: 2", "config_version is 2"),
    ],
)
def test_a_mistake_is_named_by_its_key(given, text, message):
    with pytest.raises(ConfigError, match=re.escape(message)):
        resolved(given, text)


def test_a_key_given_twice_is_a_mistake(given, tmp_path):
    (file := tmp_path / "config.yaml").write_text("studies:\n  a: {h: 1}\n  a: {h: 2}\n")
    with pytest.raises(ConfigError, match=r"studies\.a is given twice \(config\.yaml, line 3\)"):
        config.resolve(given, [file])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"studies:\n  a:\n\tdata: x\n", "line 3"),
        (b"studies:\n  a:\n    title: Chile: a study\n", "line 3"),
        ("title: Côte".encode("cp1252"), "UTF-8"),
        (b"last_pre: 2001-02-30", "day is out of range|must be in range"),
        (b"", "holds no keys"),
    ],
)
def test_a_file_that_is_not_yaml_is_refused_with_the_cause(tmp_path, content, message):
    (file := tmp_path / "config.yaml").write_bytes(content)
    with pytest.raises(ConfigError, match=message):
        config.read(file)


def test_a_config_may_be_one_study_of_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "downloads").mkdir()
    found = config.resolve({"studies": {"a": {"data": "downloads", "treated": 1, "last_pre": 2}}})
    assert found.sources["a"]["file"] == "downloads"
    assert config.resolve(found.record) == found


def test_the_backtest_is_checked_against_the_data_at_hand(given):
    with pytest.raises(ConfigError, match=r"backtest: .*Atlantis"):
        preflight.check(
            resolved(given, "{only: [germany_pwt], backtest: {units: [Atlantis, a]}}"),
            backtest.mistakes,
        )


def test_what_the_command_line_passes_as_text_gets_its_type(given):
    given["simulation"] |= {"jobs": "3", "t0": ["50"]}
    found = resolved(given, "{require_data: 'true', only: germany, backtest: 'null'}")
    assert (found.require_data, list(found.studies), found.backtest) == (True, ["germany"], None)
    assert (found.simulation.jobs, found.simulation.t0) == (3, (50,))


def test_three_lines_make_a_study(given):
    study = {"data": "my/gdp.xlsx", "treated": "A", "last_pre": datetime.date(2001, 4, 1)}
    found = config.resolve(given | {"studies": {"mine": study}, "published_studies": None})
    assert found.studies["mine"].last_pre == "2001-04-01"
    assert found.datasets.keys() == {"mine", "pwt91"}
    assert found.sources["mine"]["file"] == "my/gdp.xlsx"


def test_the_config_restates_the_schemas_defaults(given):
    kept = "studies", "published_studies", "datasets", "backtest", "donor_names"
    bare = {key: given[key] for key in kept}
    assert config.resolve(bare) == config.resolve(given)


def test_every_key_is_documented_and_every_reading_option_is_a_key():
    def keys(schema):
        for key, part in schema.get("properties", {}).items():
            yield key
            yield from keys(part)
        if isinstance(schema.get("additionalProperties"), dict):
            yield from keys(schema["additionalProperties"])

    manual = (ROOT / "config/README.md").read_text(encoding="utf-8")
    assert [key for key in keys(SCHEMA) if f"`{key}`" not in manual] == []
    assert set(READ_OPTIONS) <= set(keys(SCHEMA))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{treated: Hong Kng}", r"hong_kong_pwt\.treated: .*Nearest: 'Hong Kong'"),
        ("{donors: [Atlantis, Japan]}", r"hong_kong_pwt\.donors: .*Atlantis"),
        ("{placebo: 1999}", r"hong_kong_pwt\.placebo must be a period before last_pre"),
        ("{placebo: 1965}", r"hong_kong_pwt\.placebo: .*needs at least 9"),
        ("{last_pre: 2050}", r"hong_kong_pwt\.last_pre: .*2050"),
        ("{other_data: [pwt56_real]}", r"hong_kong_pwt.*On other_data pwt56_real"),
        ("{data: nowhere.csv}", r"hong_kong_pwt\.data: there is no file nowhere\.csv"),
    ],
)
def test_a_study_is_checked_against_the_data_at_hand(given, text, message):
    found = resolved(given, f"{{only: [hong_kong_pwt], studies: {{hong_kong_pwt: {text}}}}}")
    with pytest.raises(ConfigError, match=message):
        preflight.check(found, study.mistakes)
