# docs/cluster.md explains this profile. Memory and run time are set in the rules.
executor: slurm
jobs: 100
cores: 1 # for a group, whose jobs the executor runs one after another
local-cores: 2
retries: 2 # each retry doubles memory and run time
latency-wait: 60
keep-going: true
show-failed-logs: true
slurm-pass-command-as-script: true

# Left to you. Without them, your site's defaults apply.
# default-resources:
#   slurm_account: your_account
#   slurm_partition: your_partition

# Jobs of a few seconds share a submission. A new rule that both reads from a group and feeds it
# must join it.
groups:
  panel: studies
  filter: studies
  fit: studies
  placebo: studies
  contest: studies
  robustness: studies
  study_figures: studies
  study_page: studies
  study_estimate: studies
  study_placebos: studies
  study_robustness: studies
  study_methods: studies
  study_paper: studies
  collect: studies
  backtest: studies
  horse_race: studies
  horse_race_warnings: studies
  solver_check: studies
  reference: studies
  switches: studies
  donor_names: studies
  twins: studies
  stationarity: studies
  long_placebos: studies
  coverage_horizons: studies
  coverage_simulated: studies
  simulation: documents
  table1: documents
  scorecard: documents
  derived: documents
  comparison_figures: documents
  overview_figures: documents
  tables: documents
  paper: documents
  html_report: documents
group-components:
  studies: 100
