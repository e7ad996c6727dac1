# For Snakemake 8 and later, with snakemake-executor-plugin-slurm. Snakemake 7 reads config.yaml instead.
executor: slurm
jobs: 200
cores: 4096
latency-wait: 60
keep-going: true
rerun-incomplete: true
printshellcmds: true
max-jobs-per-second: 2
max-status-checks-per-second: 1
