import os
import re
import subprocess

from commands import LAMBDA, READS, ROOT, WORDREC, output, read, require, write

WORKFLOW = ROOT / "apps" / "workflow"

FAILS_ONCE = f"""#!/bin/sh
case "$*" in *"--shard 2/3"*) mkdir failed 2>/dev/null && exit 1 ;; esac
exec '{WORDREC}' "$@"
"""


def snakemake(*arguments):
    require("snakemake")
    done = subprocess.run(
        ["snakemake", "--snakefile", WORKFLOW / "Snakefile", *arguments],
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env={**os.environ, "XDG_CACHE_HOME": os.getcwd()},
    )
    return done.returncode, done.stdout


def test_the_workflow_survives_a_failed_job():
    os.chmod(write("flaky", FAILS_ONCE), 0o755)
    inputs = [write("it's $(touch x);.fa", read(READS)), LAMBDA]
    settings = [
        "--cores",
        "2",
        "--config",
        f"inputs={inputs}",
        "shards=3",
        "options=--window 1000 --shuffles 2",
        "report_options=--by file",
        "wordrec=./flaky",
        "out=my results",
    ]
    status, log = snakemake(*settings)
    assert status == 0 and os.path.isdir("failed") and "Trying to restart job" in log, log
    expected = output("run", "--window", 1000, "--shuffles", 2, *inputs)
    assert subprocess.check_output(["zstd", "-dc", "my results/rows.tsv.zst"]) == expected
    assert read("my results/summary.tsv") == output("summary", "--bin", "log2", stdin=expected)
    assert b"per letter by file" in read("my results/report.html") and not os.path.exists("x")
    assert "Nothing to be done" in snakemake(*settings)[1]


def test_the_slurm_profile_plans_the_same_jobs():
    status, log = snakemake("--profile", WORKFLOW / "slurm", "--dry-run", "--config", f"inputs={LAMBDA}", "shards=5")
    assert status == 0 and log.count("wordrec run ") == 5 and "-j 8" in log and "runtime=240" in log, log


def test_the_profile_of_later_versions_differs_only_in_naming_an_executor():
    old, new = ((WORKFLOW / "slurm" / name).read_text().splitlines() for name in ("config.yaml", "config.v8+.yaml"))
    assert {line for line in set(old) ^ set(new) if not line.startswith("#")} == {"slurm: true", "executor: slurm"}


def test_two_stars_find_more_files_than_a_command_line_holds():
    folders = ["raw", "raw/A", "raw/B.fa/lane1"]
    for folder in folders:
        os.makedirs(folder)
    names = [write(f"{folders[i % 3]}/{i:0200}.fa", ">a\nGATTACA\n") for i in range(700)]
    status, log = snakemake("--cores", "2", "--config", "inputs=raw/**/*.fa", "shards=2", f"wordrec={WORDREC}")
    assert status == 0, log[-2000:]
    assert subprocess.check_output(["zstd", "-dc", "results/rows.tsv.zst"]) == output("run", *sorted(names))


def test_mistakes_in_the_settings_are_named():
    for setting, cause in (("inputs=absent*.fa", "no file matches"), ("shard=3", "unknown setting shard")):
        status, log = snakemake("--cores", "1", "--config", setting)
        assert status == 1 and cause in log


def test_the_snakefile_has_no_f_strings():
    """Under Python 3.12, Snakemake 7 cannot parse them."""
    assert not re.search(r"""\b(f|rf|fr)["']""", (WORKFLOW / "Snakefile").read_text())


def test_a_slurm_step_gets_the_cpus_of_its_job(monkeypatch):
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "8")
    os.chmod(write("spy", f"#!/bin/sh\necho $SRUN_CPUS_PER_TASK > cpus\nexec '{WORDREC}' \"$@\"\n"), 0o755)
    status, log = snakemake("--cores", "1", "--config", f"inputs={READS}", "shards=1", "wordrec=./spy")
    assert status == 0 and read("cpus") == b"8\n", log
