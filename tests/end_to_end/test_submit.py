"""`submit`, with a stand-in for sbatch that runs each job at once. slurm_trial.py uses Slurm."""

import os
import subprocess
from pathlib import Path

import pytest
from program import QUICK, czsweep, files_here, finished, table, write_sweep

AWKWARD = "a b's \"$(touch x)\" `y` %j \\ ;&*β"

SBATCH = """#!/bin/sh
printf '%s\\n' "$@" >> "$0.log"
script=$(cat)
last=0
for word; do
    case $word in
        --array=*) last=${word##*-} ;;
        --partition=none) echo 'sbatch: error: invalid partition' >&2; exit 1 ;;
    esac
done
for task in $(seq 0 "$last"); do
    SLURM_ARRAY_TASK_ID=$task sh -c "$script" >&2
done
echo '42;cluster'
"""


@pytest.fixture(autouse=True)
def sbatch_log(tmp_path_factory, monkeypatch):
    sbatch = tmp_path_factory.mktemp("bin") / "sbatch"
    sbatch.write_text(SBATCH)
    sbatch.chmod(0o755)
    monkeypatch.setenv("PATH", f"{sbatch.parent}:{os.environ['PATH']}")
    return sbatch.with_suffix(".log")


def test_awkward_names_and_options_reach_the_jobs_as_typed(sbatch_log, monkeypatch):
    Path(AWKWARD).mkdir()
    monkeypatch.chdir(AWKWARD)
    sweep = write_sweep(QUICK, AWKWARD + ".yaml")
    options = ["--shards", 2, "-j", 3, "--time", "1:00", f"--sbatch=--comment={AWKWARD}"]
    done = czsweep("submit", sweep, *options, "--set", "beta=[1, '3/2']")
    assert done.stdout == "array job 42\nmerge job 42\n"
    assert [row["beta"] for row in finished(AWKWARD + ".h5").values()] == ["1", "1.5"]
    assert files_here() == [AWKWARD + suffix for suffix in (".h5", ".h5.parts", ".yaml")]
    words = sbatch_log.read_text().splitlines()
    assert {"--array=0-1", "--cpus-per-task=3", "--dependency=afterany:42"} <= set(words)
    assert words.count(f"--comment={AWKWARD}") == words.count("--time=1:00") == 2


def test_the_printed_script_submits_and_submitting_again_solves_only_what_is_missing():
    script = czsweep("submit", write_sweep(QUICK), "--shards", 1, "--print").stdout
    assert files_here() == ["sweep.yaml"]
    subprocess.run(["sh"], input=script, text=True, check=True, timeout=60)
    before = table()
    czsweep("submit", write_sweep({**QUICK, "beta": [1, 2, 3, 0.5]}), "--shards", 1)
    assert table()[:3] == before and len(finished()) == 4


@pytest.mark.parametrize(
    "options, status",
    [
        (["--shards", 0], 2),
        (["--set", "betta=1"], 2),
        (["--timeout", 0], 2),
        (["--sbatch", "long"], 2),
        (["-o", "a\nEND\n.h5"], 2),
        (["-o", "sweep.yaml"], 3),
    ],
)
def test_bad_input_submits_nothing(options, status, sbatch_log):
    czsweep("submit", write_sweep(QUICK), *options, status=status)
    assert files_here() == ["sweep.yaml"] and not sbatch_log.exists()


def test_a_missing_or_refusing_sbatch_is_reported():
    write_sweep(QUICK)
    assert "no sbatch" in czsweep("submit", "sweep.yaml", status=3, env={"PATH": "/none"}).stderr
    assert files_here() == ["sweep.yaml"]
    done = czsweep("submit", "sweep.yaml", "--sbatch=--partition=none", status=3)
    assert "invalid partition" in done.stderr and not done.stdout


def test_a_time_limit_has_one_of_the_forms_of_sbatch():
    submit = ["submit", write_sweep(QUICK), "--print", "--time"]
    for limit in ("90", "1:30", "2:00:00", "1-12", "1-12:30", "1-12:30:00", "UNLIMITED"):
        assert f"--time={limit}" in czsweep(*submit, limit).stdout
    for limit in ("banana", "2h", "1.5", "1:2:3:4", "1:"):
        assert "--time" in czsweep(*submit, limit, status=2).stderr
