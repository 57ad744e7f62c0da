rule derived:
    """The counts, shares and ratios that the paper's prose quotes."""
    input:
        **tables(*(name for name in LAYOUTS if name != "derived")),
    output:
        derived="results/derived.csv",
    log:
        "logs/derived.log",
    conda:
        ENVIRONMENT
    params:
        **job("derived.py"),
    shell:
        RUN
