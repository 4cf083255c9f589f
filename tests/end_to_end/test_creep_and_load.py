"""Named series and paths as data of their runs, and loads that are not sudden."""

import json
import math
import os
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest

from program import SLOW, czsweep, finished, rows_of, run_example, running, table
from program import wait_until, write_sweep
from test_mpi import RUN, UNBOUND, mpirun, needs_mpi
from test_submit import SBATCH

FIXTURES = Path(__file__).parent / "fixtures"
AWKWARD = "=a, b's \"c\": $x_1 | \\ #β"
SOLID = {"b": 4, "beta": 2, "material": "viscoelastic", "rupture_length": 1.2, "tolerance": 1e-3}
PLATE = {"b": 4, "beta": 2, "sigma0": "60 MPa", "reference_time": "1 h", "tolerance": 1e-3,
         "crack_half_length": "0.1 mm", "critical_opening": "1 um", "youngs_modulus": "3 GPa",
         "poisson_ratio": 0.35, "rupture_length": 1.2}
CREEPS = {"soft": {"creep_terms": [[5, 1]]}, AWKWARD: {"creep_terms": [[1, 0.5], [0.5, 0.01]]}}


def column(name, file="sweep.h5"):
    return [row[name] for row in table(file)]


def results(file="sweep.h5"):
    return [{**row, "seconds": ""} for row in table(file)]


def shown(*options):
    return czsweep("table", "sweep.h5", *options).stdout


def write_measured_sweep(**more_grids):
    """In a folder of its own, with the file of terms beside it."""
    Path("input").mkdir(exist_ok=True)
    Path("input/terms.csv").write_text("tau_i,g_i\n0.1,0.2\n7,0.3\n")
    grid = {**PLATE, "material": "viscoelastic", "creep": AWKWARD, "load_path": ["none", "up"],
            "load": ["25 MPa", "30 MPa", "35 MPa"]}
    return write_sweep(
        name="input/sweep.yaml", grids={"measured": grid, **more_grids},
        creeps={AWKWARD: {"relaxation_terms": {"file": "terms.csv", "time_unit": "min"}}},
        load_paths={"up": [[0, 0.5], ["10 min", 1]]})


@pytest.fixture
def alone():
    """The results of that sweep in one process."""
    czsweep("run", write_measured_sweep(), "-o", "alone.h5")
    assert len(set(column("rupture_time_s", "alone.h5"))) == 6
    return results("alone.h5")


def test_an_edited_series_is_solved_again_and_a_renamed_one_is_not():
    def run(name, strength):
        creeps = {name: {"creep_terms": [[strength, 1]]}}
        czsweep("run", write_sweep({**SOLID, "creep": name}, creeps=creeps))
        return column("creep")

    assert run("mine", 1) == ["mine"]
    seconds = column("seconds")
    assert run("ours", 1) == ["ours"] and column("seconds") == seconds
    assert run("ours", 2) == ["ours_1", "ours"] and column("seconds")[:1] == seconds
    seconds = column("seconds")
    assert run("ours", 1) == ["ours", "ours_1"] and column("seconds") == seconds
    written = os.stat("sweep.h5")
    run("ours", 1)
    assert os.stat("sweep.h5").st_ino == written.st_ino


def test_the_file_holds_the_contents_and_keeps_notes_on_them(alone):
    with h5py.File("alone.h5", "r+") as file:
        series = file["creeps"][str(int(file["summary/creep"][0]))]
        assert series["name"][()].decode() == AWKWARD and series["tau"].attrs["units"] == "s"
        assert (list(series["tau"]), list(series["share"])) == ([6, 420], [0.2, 0.3])
        (path,) = file["load_paths"].values()
        assert (list(path["time"]), list(path["load"])) == ([0, 600], [0.5, 1])
        series.attrs["source"] = "our laboratory"
        place = series.name
    Path("input/terms.csv").write_text("tau_i,g_i\n0.1,0.2\n7,0.4\n")
    czsweep("run", "input/sweep.yaml", "-o", "alone.h5")
    assert column("creep", "alone.h5") == [f"'{AWKWARD}_1"] * 6 + [f"'{AWKWARD}"] * 6
    with h5py.File("alone.h5", "r+") as file:
        assert file[place].attrs["source"] == "our laboratory"
        file[place]["share"][0] = 0.1
    assert "does not hold what its runs" in czsweep("table", "alone.h5", status=3).stderr


def test_tables_filters_and_pivots_use_the_names_as_text():
    czsweep("run", write_sweep({**SOLID, "creep": list(CREEPS), "b": [4, 5]}, creeps=CREEPS))

    def names(*options):
        return [row["creep"] for row in json.loads(shown("--format=json", *options))]

    assert names("--where", f"creep=={AWKWARD}") == names("--where=creep!=soft") == [AWKWARD] * 2
    assert names("--where=b=4", "--sort=creep") == [AWKWARD, "soft"]
    assert len(names("--where", "creep=none,soft")) == 2
    assert "soft" in czsweep("table", "sweep.h5", "--where=creep=sfot", status=2).stderr
    assert shown().count(AWKWARD) == czsweep("plan", "sweep.yaml").stdout.count(AWKWARD) == 2
    for pivot in ([], ["--pivot=creep"]):
        assert r"\$x\_1 \| \\ #" in shown("--format=markdown", *pivot)
        assert r"\$x\_1 \textbar{} \textbackslash{} \#" in shown("--format=latex", *pivot)
    rows = rows_of(shown("--pivot=creep", "--columns=rupture_time", "--format=csv"))
    assert list(rows[0]) == ["b", "rupture_time[soft]", f"rupture_time[{AWKWARD}]"]


def test_one_term_gives_the_result_of_m_and_theta():
    grids = {"series": {**SOLID, "creep": "one"}, "paper": {**SOLID, "m": 4, "theta": 0.5}}
    czsweep("run", write_sweep(grids=grids, creeps={"one": {"creep_terms": [[2, 0.5]]}}))
    series, paper = map(float, column("rupture_time"))
    assert series == pytest.approx(paper, rel=1e-3)
    assert len(rows_of(shown("--pivot=b", "--format=csv"))) == 2


def test_a_stress_rate_gives_the_strength_of_the_same_ramp_to_any_load():
    grids = {"rate": {**PLATE, "stress_rate": "1 MPa/min"},
             "ramp": {**PLATE, "load": "200 MPa", "loading_time": "200 min"}}
    printed = czsweep("run", write_sweep(grids=grids)).stdout
    assert "rupture_load [MPa]" in printed and "strength of an uncracked sample" in printed
    rate, ramp = table()
    for event in ("delay", "rupture"):
        load = float(rate[f"{event}_load_Pa"])
        assert load == pytest.approx(float(rate[f"{event}_time_s"]) * 1e6 / 60, rel=1e-9)
        assert load == pytest.approx(float(ramp[f"{event}_load_Pa"]), rel=2e-3)
        assert load < float(rate["load"])
    last = rows_of(czsweep("history", "sweep.h5", "--run=0", "--format=csv").stdout)[-1]
    assert float(last["stress_intensity"]) == pytest.approx(
        float(rate["rupture_load"]) * math.sqrt(math.pi * 1.2))


def test_a_loading_time_answers_the_caution_about_a_short_life():
    sudden = [f"{key}={value}" for key, value in {**PLATE, "load": "5 GPa"}.items()]
    done = czsweep("solve", *sudden)
    assert "give the loading_time" in done.stderr and "rupture_load" not in done.stdout
    done = czsweep("solve", *sudden, "loading_time=10s")
    assert "millisecond" not in done.stderr and "rupture_load" in done.stdout


def test_shards_merge_without_the_file_of_terms(alone):
    for shard in range(2):
        czsweep("run", "input/sweep.yaml", "--shard", f"{shard}/2")
    shutil.rmtree("input")
    czsweep("merge", "sweep.part-0.h5", "sweep.part-1.h5", "-o", "sweep.h5")
    assert results() == alone


def test_submitted_jobs_need_no_file_of_terms(alone, monkeypatch):
    script = czsweep("submit", "input/sweep.yaml", "--shards", 2, "--print").stdout
    Path("input/terms.csv").unlink()
    Path("bin").mkdir()
    for name, text in (("sbatch", SBATCH), ("squeue", "#!/bin/sh\n")):
        Path("bin", name).write_text(text)
        Path("bin", name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path('bin').resolve()}:{os.environ['PATH']}")
    subprocess.run(["sh"], input=script, text=True, check=True, timeout=60)
    assert results() == alone


@needs_mpi
def test_ranks_get_the_contents_from_rank_0(alone):
    elsewhere = '[ "$OMPI_COMM_WORLD_RANK" != 0 ] || cd input; exec "$@"'
    mpirun("-np", 3, *UNBOUND, "sh", "-c", elsewhere, "sh", *RUN, "-j", 1)
    assert results("input/sweep.h5") == alone


def test_the_journal_of_a_killed_sweep_holds_the_contents(alone):
    with running("run", write_measured_sweep(slow=SLOW), "-j", 2):
        wait_until(lambda: len(finished()) == 6)
    assert not Path("sweep.h5").exists() and results()[:6] == alone
    before = table()
    czsweep("run", write_measured_sweep())
    assert table() == before and not Path("sweep.h5.journal").exists()


def test_runs_of_the_first_release_have_a_sudden_load_beside_new_ramps():
    for suffix in ("", ".journal"):
        shutil.copyfile(FIXTURES / f"release-0.1.0.h5{suffix}", f"sweep.h5{suffix}")
    before = table()
    assert {row["t_ramp"] for row in before} == {"0"}
    assert {row["rupture_load"] for row in before} == {""}
    czsweep("run", write_sweep({**SOLID, "creep": "soft", "t_ramp": 0.1}, creeps=CREEPS))
    *old, new = table()
    assert all(one.items() <= other.items() for one, other in zip(before, old, strict=True))
    assert (new["creep"], new["t_ramp"], new["status"]) == ("soft", "0.1", "ok")


def test_the_example_of_measured_creep_shortens_every_life():
    run_example("measured-creep")
    rows = table("measured-creep.h5")
    elastic = {row["load"]: float(row["rupture_time_s"]) for row in rows if not row["creep"]}
    assert len(rows) == 3 * len(elastic)
    assert all(float(row["rupture_time_s"]) < elastic[row["load"]] for row in rows if row["creep"])


def test_the_example_of_a_rising_load_is_stronger_at_higher_rates():
    run_example("rising-load")
    rows = table("rising-load.h5")
    strengths = [float(row["rupture_load_Pa"]) for row in rows if row["stress_rate"]]
    assert len(strengths) == 6 and strengths == sorted(set(strengths))
    pivoted = czsweep("table", "rising-load.h5", "--pivot=stress_rate", "--format=csv").stdout
    assert len(rows_of(pivoted)) == 1 + len(rows) - len(strengths)


def test_a_name_may_be_quoted_in_a_condition():
    names = ["lot", "=A1", "a:b, c", "it's"]
    creeps = {name: {"creep_terms": [[i + 1, 1]]} for i, name in enumerate(names)}
    czsweep("run", write_sweep({**SOLID, "creep": names}, creeps=creeps))
    for typed, meant in [*((f'"{name}"', [name]) for name in names), ("'lot'", ["lot"]),
                         ("'it''s','a:b, c'", names[2:])]:
        rows = rows_of(shown(f"--where=creep={typed}", '--where=material="viscoelastic"',
                             "--columns=run", "--format=csv"))
        assert [names[int(row["run"])] for row in rows] == meant


def test_a_path_in_per_cent_gets_a_warning():
    for share, is_warned in (100, True), (1.5, False):
        sweep = write_sweep({**SOLID, "load_path": "up"}, load_paths={"up": [[0, 0], [1, share]]})
        assert ("in per cent" in czsweep("plan", sweep).stderr) == is_warned


@pytest.mark.parametrize("stated, modulus, warning", [
    ("E0 = 2 GPa", "2010 MPa", None),
    ("E0 = 2 GPa", "3100 MPa", "of 2000 MPa, but youngs_modulus is 3100 MPa in 1 run"),
    ("E0 = 2 GPa", "1 GPa", "the file's long-term modulus"),
    ("E0 = 2 GPa", {"distribution": "normal", "mean": "2 GPa", "sd": "0.2 GPa"}, None),
    ("E0 = 2 GPa", {"distribution": "normal", "mean": "3 GPa", "sd": "0.1 GPa"}, "1024 runs"),
    ("G0 = 1 GPa", "2.5 GPa", None),
    ("G0 = 1 GPa", "1 GPa", "of 2500 MPa, as 2 (1 + poisson_ratio) G0"),
    ("*Elastic", "2 GPa", None),
    ("*Elastic", "1 GPa", "the file's long-term modulus"),
    ("*Elastic, moduli=INSTANTANEOUS", "1 GPa", None),
])
def test_youngs_modulus_is_compared_with_the_file_of_terms(stated, modulus, warning):
    abaqus = "1000., 0.25\n*Viscoelastic, time=PRONY\n0.5, 0, 30"
    Path("terms").write_text(stated + "\n" + (abaqus if "*" in stated else "tau_i,g_i\n30,0.5"))
    grid = {**PLATE, "load": "30 MPa", "material": "viscoelastic", "creep": "mine",
            "youngs_modulus": modulus, "poisson_ratio": 0.25}
    creeps = {"mine": {"relaxation_terms": {"file": "terms", "time_unit": "s"}}}
    log = czsweep("plan", write_sweep(grid, creeps=creeps)).stderr
    assert warning in log if warning else "warning" not in log
