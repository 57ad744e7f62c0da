rule filter:
    """Every unit's Hamilton trend and cycle, at both dates and under both conventions."""
    input:
        panel=study_panel,
    output:
        decomposition="results/studies/{study}/filter/decomposition.csv",
        placebo_decomposition="results/studies/{study}/filter/placebo_decomposition.csv",
        notes="results/studies/{study}/filter/notes.csv",
    log:
        "logs/filter/{study}.log",
    priority: 2
    conda:
        ENVIRONMENT
    params:
        **job("filter.py", study=this_study),
    shell:
        RUN


rule fit:
    """Weights and counterfactuals, at the event and at the placebo date."""
    input:
        panel=study_panel,
        decomposition=rules.filter.output.decomposition,
        placebo_decomposition=rules.filter.output.placebo_decomposition,
    output:
        studies="results/studies/{study}/fit/studies.csv",
        estimates="results/studies/{study}/fit/estimates.csv",
        weights="results/studies/{study}/fit/weights.csv",
        fits="results/studies/{study}/fit/fits.csv",
        notes="results/studies/{study}/fit/notes.csv",
    log:
        "logs/fit/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job("fit.py", study=this_study),
    shell:
        RUN


rule placebo:
    """Placebos in space, at every earlier date, and from the placebo date to the event."""
    input:
        panel=study_panel,
    output:
        placebo_space="results/studies/{study}/placebo/placebo_space.csv",
        placebo_gaps="results/studies/{study}/placebo/placebo_gaps.csv",
        placebo_time="results/studies/{study}/placebo/placebo_time.csv",
        placebo_span="results/studies/{study}/placebo/placebo_span.csv",
        notes="results/studies/{study}/placebo/notes.csv",
    log:
        "logs/placebo/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job("placebo.py", study=this_study),
    shell:
        RUN


rule contest:
    """Every method's forecast from every earlier date, and how often SBC beats SC."""
    input:
        panel=study_panel,
    output:
        placebo_paths="results/studies/{study}/contest/placebo_paths.csv",
        placebo_contest="results/studies/{study}/contest/placebo_contest.csv",
        contest_summary="results/studies/{study}/contest/contest_summary.csv",
        notes="results/studies/{study}/contest/notes.csv",
    log:
        "logs/contest/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job("contest.py", study=this_study),
    shell:
        RUN


rule robustness:
    """Leave-one-out, the specification curve, intervals and the study's own backtest."""
    input:
        panel=study_panel,
    output:
        leave_one_out="results/studies/{study}/robustness/leave_one_out.csv",
        specification_curve="results/studies/{study}/robustness/specification_curve.csv",
        intervals="results/studies/{study}/robustness/intervals.csv",
        joint_bands="results/studies/{study}/robustness/joint_bands.csv",
        effect_intervals="results/studies/{study}/robustness/effect_intervals.csv",
        effects_in_logs="results/studies/{study}/robustness/effects_in_logs.csv",
        study_backtest="results/studies/{study}/robustness/study_backtest.csv",
        notes="results/studies/{study}/robustness/notes.csv",
    log:
        "logs/robustness/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job("robustness.py", study=this_study),
    shell:
        RUN


rule collect:
    """The tables of all studies that ran, stacked, and what they add up to."""
    input:
        unpack(lambda wildcards: study_tables(*[study.name for study in runnable()])),
    output:
        **tables(*STUDY_TABLES, "findings"),
    log:
        "logs/collect.log",
    conda:
        ENVIRONMENT
    params:
        **job("collect.py", studies=runnable),
    shell:
        RUN
