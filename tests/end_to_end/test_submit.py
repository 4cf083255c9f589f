"""`submit`, with a stand-in for sbatch that runs or queues jobs. tests/slurm/ uses Slurm."""

import os
import subprocess
from pathlib import Path

import h5py
import pytest
from program import QUICK, czsweep, files_here, finished, table, write_sweep

AWKWARD = "a b's \"$(touch x)\" `y` %j \\ ;&*β"

SBATCH = """#!/bin/sh
printf '%s\\n' "$@" >> "$0.log"
script=$(cat)
if [ -n "$QUEUE" ]; then
    job=$(($(ls "$QUEUE" | wc -l) + 1))
    printf '%s\\n' "$script" > "$QUEUE/$job"
    echo "$job $(pwd -P)" >> "$0.queued"
    echo "$job"
    exit
fi
last=0
for word; do
    case $word in
        --array=*) last=${word##*-} last=${last%\\%*} ;;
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
    squeue = sbatch.with_name("squeue")
    squeue.write_text(f"#!/bin/sh\necho '99 /elsewhere'; cat '{sbatch}.queued'\n")
    for program in (sbatch, squeue):
        program.chmod(0o755)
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
    assert words[-2:] == ["--clusters=cluster", "--dependency=afterany:42"]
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
        (["--throttle", 0], 2),
        (["--sbatch=--array=1,2"], 2),
        (["--sbatch=--array=0-7", "--shards", 4], 2),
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


@pytest.mark.parametrize("order", ["1234", "1324", "3412"])
def test_two_submissions_in_the_queue_solve_both_sweeps(order, sbatch_log, monkeypatch):
    Path("queue").mkdir()
    monkeypatch.setenv("QUEUE", str(Path("queue").resolve()))
    for b in (4, 5):
        czsweep("submit", write_sweep({**QUICK, "b": b}), "--shards", 1)
    dependencies = [word for word in sbatch_log.read_text().split() if "--dependency" in word]
    assert [word.partition("afterany:")[2] for word in dependencies] == ["1", "1:2", "3"]
    for job in order:
        subprocess.run(["sh", f"queue/{job}"], env={**os.environ, "SLURM_ARRAY_TASK_ID": "0"},
                       check=True, timeout=60)
    assert sorted(row["b"] for row in finished().values()) == ["4"] * 3 + ["5"] * 3


@pytest.mark.parametrize("options", [["--shards", 4, "--throttle", 2], ["--sbatch=--array=0-3%2"],
                                     ["--sbatch=-a0-3", "--throttle", 2]])
def test_a_throttled_array_has_one_merge(options, sbatch_log):
    czsweep("submit", write_sweep(QUICK), *options)
    arrays = [word for word in sbatch_log.read_text().split() if word.startswith(("-a", "--ar"))]
    assert arrays == ["--array=0-3%2"] and len(finished()) == 3


def test_outdated_runs_are_refused_at_once_or_else_replaced(sbatch_log):
    czsweep("submit", write_sweep({**QUICK, "b": [4, 5]}), "--shards", 3)
    for file in Path().rglob("*.h5"):
        with h5py.File(file, "r+") as results:
            results.attrs["solver_revision"] -= 1
            results["summary/rupture_time"][:] *= 2
    before = table(columns="rupture_time,solver_revision")
    sbatch_log.unlink()
    assert "--redo-outdated" in czsweep("submit", "sweep.yaml", status=2).stderr
    assert not sbatch_log.exists()

    # The runs of b = 5 are no longer in the sweep, and the others fall to other shards.
    czsweep("submit", write_sweep(QUICK), "--shards", 2, "--redo-outdated")
    after = table(columns="rupture_time,solver_revision")
    assert after[3:] == before[3:]
    for new, old in zip(after[:3], before):
        assert float(new["rupture_time"]) * 2 == float(old["rupture_time"])
        assert int(new["solver_revision"]) == int(old["solver_revision"]) + 1
