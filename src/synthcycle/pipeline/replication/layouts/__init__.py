"""Every result table of a full run. docs/results.md is written from this.

It imports nothing heavy, since the Snakefile reads it.
"""

from synthcycle.pipeline.replication.layouts.checks import CHECK_TABLES
from synthcycle.pipeline.replication.layouts.coverage import COVERAGE_TABLES
from synthcycle.pipeline.replication.layouts.derived import DERIVED_TABLES
from synthcycle.pipeline.replication.layouts.published_studies import PUBLISHED_TABLES
from synthcycle.pipeline.replication.layouts.race import RACE_TABLES
from synthcycle.pipeline.replication.layouts.simulation import SIMULATION_TABLES
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS

__all__ = ["LAYOUTS", "SIMULATION_TABLES"]

#: Each is `results/NAME.csv`.
LAYOUTS = STUDY_LAYOUTS | SIMULATION_TABLES | RACE_TABLES | COVERAGE_TABLES | CHECK_TABLES
LAYOUTS |= PUBLISHED_TABLES | DERIVED_TABLES
