# For Snakemake 7. Name your account and partition with
#   --default-resources slurm_account=NAME slurm_partition=NAME
slurm: true
jobs: 200
cores: 4096
latency-wait: 60
keep-going: true
rerun-incomplete: true
printshellcmds: true
max-jobs-per-second: 2
max-status-checks-per-second: 1
