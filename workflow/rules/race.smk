from synthcycle.bundled import bundled_path
from synthcycle.pipeline.replication.race import protocol


def race_files(names):
    """The bundled files of these panels of the race."""
    return {x.name: os.path.relpath(bundled_path(x.dataset)) for x in protocol.panels(names)}


RACE_FILES = race_files(CONFIG.horse_race.panels if CONFIG.horse_race else [])


rule backtest:
    """The released methods' forecasts of the config's `backtest` panel, where there was no treatment."""
    input:
        panel=backtest_panel,
    output:
        backtest="results/backtest.csv",
        backtest_coverage="results/backtest_coverage.csv",
    params:
        **job("backtest.py", backtest=CONFIG.backtest),
    shell:
        RUN


rule horse_race:
    """Every method on the bundled panels, at dates when nothing was done."""
    input:
        **RACE_FILES,
    output:
        horse_race="results/horse_race.csv",
        horse_race_choice="results/horse_race_choice.csv",
        horse_race_sensitivity="results/horse_race_sensitivity.csv",
        horse_race_units="results/horse_race_units.csv",
        horse_race_weights="results/horse_race_weights.csv",
        horse_race_conventions="results/horse_race_conventions.csv",
    priority: 1
    params:
        **job("horse_race.py", race=CONFIG.horse_race),
    shell:
        RUN


rule horse_race_warnings:
    """How often a fit's own checks fail on those cases, and whether such fits are the worse."""
    input:
        **RACE_FILES,
    output:
        horse_race_warnings="results/horse_race_warnings.csv",
    params:
        **job("horse_race_warnings.py", race=CONFIG.horse_race),
    shell:
        RUN
