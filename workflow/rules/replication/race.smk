from synthcycle.bundled import bundled_path
from synthcycle.pipeline.replication.race import horizon_protocol, protocol


rule backtest:
    """The released methods' forecasts of the config's `backtest` panel, where there was no treatment."""
    input:
        panel=backtest_panel,
    output:
        backtest="results/backtest.csv",
        backtest_coverage="results/backtest_coverage.csv",
    log:
        "logs/backtest.log",
    conda:
        ENVIRONMENT
    params:
        **job("backtest.py", backtest=CONFIG.backtest),
    shell:
        RUN


rule horse_race:
    """Every method on the bundled panels over 4, 10 and 20 years, where nothing was done."""
    input:
        panels=race_files(horizon_protocol),
    output:
        horse_race="results/horse_race.csv",
        horse_race_choice="results/horse_race_choice.csv",
        horse_race_sensitivity="results/horse_race_sensitivity.csv",
        horse_race_seasonal="results/horse_race_seasonal.csv",
        horse_race_horizons="results/horse_race_horizons.csv",
        horse_race_horizon_choice="results/horse_race_horizon_choice.csv",
        horse_race_units="results/horse_race_units.csv",
        horse_race_weights="results/horse_race_weights.csv",
        horse_race_conventions="results/horse_race_conventions.csv",
    log:
        "logs/horse_race.log",
    priority: 1
    conda:
        ENVIRONMENT
    params:
        **job("horse_race.py", race=CONFIG.horse_race),
    shell:
        RUN


rule horse_race_warnings:
    """How often a fit's own checks fail on those cases, and whether such fits are the worse."""
    input:
        panels=race_files(protocol),
    output:
        horse_race_warnings="results/horse_race_warnings.csv",
    log:
        "logs/horse_race_warnings.log",
    conda:
        ENVIRONMENT
    params:
        **job("horse_race_warnings.py", race=CONFIG.horse_race),
    shell:
        RUN
