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

# Jobs of a few seconds share a submission. The workflow puts each in one of these groups.
group-components:
  studies: 1000
  documents: 1000
