# Any study's result tables, by its own method alone.
from synthcycle.pipeline.layouts.study import TABLES as OWN_TABLES
from synthcycle.pipeline.studies import files


rule study_estimate:
    """The counterfactual, the effect with its intervals, the weights and the warnings."""
    input:
        unpack(study_data),
    output:
        **made_by("study_estimate"),
    log:
        "logs/study_estimate/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job("study_estimate.py", study=this_study, label=study_label),
    shell:
        RUN


rule study_placebos:
    """Each donor treated in turn, and the treatment at every earlier date."""
    input:
        unpack(study_data),
    output:
        **made_by("study_placebos"),
    log:
        "logs/study_placebos/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job("study_placebos.py", study=this_study),
    shell:
        RUN


rule study_robustness:
    """The effect without each donor, and with other options."""
    input:
        unpack(study_data),
    output:
        **made_by("study_robustness"),
    log:
        "logs/study_robustness/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job("study_robustness.py", study=this_study),
    shell:
        RUN


rule study_methods:
    """Every method's effect, beside its errors before the treatment."""
    input:
        unpack(study_data),
    output:
        **made_by("study_methods"),
    log:
        "logs/study_methods/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job("study_methods.py", study=this_study),
    shell:
        RUN
