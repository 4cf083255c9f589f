"""The names that docs/stability.md promises to keep. These lists may grow, and never shrink."""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import pytest

import czsweep as package
from program import ROOT, czsweep, help_of, rows_of, table, write_sweep

OPTIONS = {
    "run": "-o --output -j --jobs --set --shard --timeout --retry-failed --redo-outdated --no-mpi "
           "-q --quiet --wait",
    "plan": "--set --format -o --output -j --jobs --retry-failed --redo-outdated",
    "solve": "--format --columns",
    "table": "--format --columns --where --sort --pivot",
    "stats": "--quantity --life --where --grid --format",
    "history": "--run --series --format",
    "status": "",
    "convergence": "--quantity --at --where --format",
    "merge": "-o --output -q --quiet --wait --replace-outdated",
    "submit": "-o --output --shards -j --jobs --time --sbatch --set --timeout --retry-failed "
              "--print --redo-outdated --throttle",
    "plot": "-o --output --where --figure --format --list",
    "fit": "--where --stress --time --temperature --stress-unit --time-unit --runout --decimal "
           "--confidence --format --plot --by --runouts --life-at --sheet --count --log-base "
           "--ramp --ramp-sheet --rate --strength --rate-unit --strength-unit",
}
DEFAULTS = {"material": "elastic", "h": "auto", "tolerance": "0.0001", "delta_c": "0.238",
            "rupture_length": "20", "t_end": "", "t_ramp": "0", "load_path": ""}
ALIASES = {"beta": "β ß", "gamma": "γ", "delta_c": "δ_c δc", "theta": "θ ϑ", "sigma0": "σ0 σ_0",
           "relaxation_time": "retardation_time"}
COLUMNS = """run b beta gamma material h tolerance delta_c m theta rupture_length t_end sigma0
    reference_time load crack_half_length critical_opening youngs_modulus poisson_ratio plane
    viscosity relaxation_time status delay_time rupture_time cz_length_at_delay cz_length_max
    crack_jump tip_exponent delay_time_error rupture_time_error cz_length_at_delay_error
    cz_length_max_error crack_jump_error uncracked_life_s delay_time_s rupture_time_s
    cz_length_at_delay_m steps seconds histories message creep_exponent creep_theta creep_time
    creep t_ramp loading_time stress_rate load_path delay_load rupture_load delay_load_Pa
    rupture_load_Pa""".split()
DESIGN_COLUMNS = "sample sought target_life found_error solves".split()
STATISTICS = """samples unsolved q01 q05 q50 q95 q99 failure_probability failure_probability_low
    failure_probability_high q05_low q05_high""".split()
TOP_LEVEL = {"name": "plate", "histories": "none", "tested": {"from": "20 MPa", "to": "40 MPa"},
             "creeps": {}, "load_paths": {}}
SERIES = {"tips": "time crack_tip cz_tip cz_length opening tip_stress crack_speed stress_intensity",
          "zone": "time x stress opening", "points": "x time stress"}
PLATE = {"b": 4, "beta": 0.5, "h": [4e-4, "auto"], "rupture_length": 1.1, "sigma0": "60 MPa",
         "reference_time": "1 h", "load": "30 MPa", "crack_half_length": "0.1 mm",
         "critical_opening": "1 um", "youngs_modulus": "3 GPa", "poisson_ratio": 0.35}


def heading(*words):
    return czsweep(*words, "--format", "csv").stdout.splitlines()[0].split(",")


def public(names):
    return sorted(name for name in names if not name.startswith("_"))


def test_every_command_is_listed_here():
    listing = czsweep("--help").stdout.partition("Commands:\n")[2].partition("\n\n")[0]
    assert re.findall(r"^  (\w+)", listing, re.MULTILINE) == list(OPTIONS)


@pytest.mark.parametrize("command", OPTIONS)
def test_a_command_keeps_its_options_and_shows_examples(command):
    rows = re.findall(r"^  (-\S.*?)(?:  |$)", help_of(command), re.MULTILINE)
    found = {name for row in rows for name in re.findall(r"(?:^|, ?)(--?[a-z][a-z-]*)", row)}
    assert found == {"-h", "--help", *OPTIONS[command].split()}
    assert f"\n  czsweep {command} " in help_of(command)


def test_the_manual_names_every_option_and_column():
    manual = " ".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/*.md"))
    words = set(re.findall(r"[\w-]+", manual))
    assert set(" ".join([*OPTIONS.values(), *ALIASES.values(), *COLUMNS]).split()) <= words
    assert {*DESIGN_COLUMNS, *STATISTICS} <= words


def test_keys_keep_their_defaults():
    sweep = write_sweep({"b": 4, "beta": 2})
    (row,) = rows_of(czsweep("plan", sweep, "--format", "csv").stdout)
    assert DEFAULTS.items() <= row.items()
    (row,) = rows_of(czsweep("plan", sweep, "--set=material=viscoelastic", "--format=csv").stdout)
    assert (row["m"], row["theta"]) == ("5", "1")


def test_top_level_keys_keep_their_names():
    assert czsweep("plan", write_sweep(PLATE, **TOP_LEVEL)).stderr == "plate: 2 runs\n"


def test_columns_keep_their_names():
    czsweep("run", write_sweep(PLATE, histories="full"))
    row = table()[0]
    assert set(COLUMNS) <= set(row) and row["plane"] == "stress"
    assert heading("table", "sweep.h5", "--columns", "solver_revision") == ["solver_revision"]
    for key, aliases in ALIASES.items():
        for alias in aliases.split():
            assert heading("table", "sweep.h5", "--columns", alias) == [key]
    for series, names in SERIES.items():
        assert set(names.split()) <= set(heading("history", "sweep.h5", "--run", 0, "--series",
                                                 series))
    assert {"run", "h", "value", "extrapolated", "order", "auto", "note"} <= set(
        heading("convergence", "sweep.h5"))


def test_design_questions_keep_their_columns():
    life = {"distribution": "uniform", "from": "-1 h", "to": "3 h"}
    czsweep("run", write_sweep({**PLATE, "h": "auto", "load": "find", "target_life": life,
                                "samples": 4, "seed": 1}))
    assert set(DESIGN_COLUMNS) <= set(table()[0])
    czsweep("run", write_sweep({**PLATE, "reference_time": life, "samples": 4}), "-o", "lives.h5")
    assert set(STATISTICS) <= set(heading("stats", "lives.h5", "--life", "1h"))


def test_a_fit_keeps_its_json():
    Path("tests.csv").write_text("stress [MPa],time [h],T [C]\n1,9,20\n2,2,20\n3,1,20\n1,1,30\n")
    Path("ramp.csv").write_text("rate [MPa/h],strength [MPa],T [C]\n1,2,20\n")
    printed = json.loads(czsweep("fit", "tests.csv", "--format", "json", "--life-at", "2MPa",
                                 "--ramp", "ramp.csv").stdout)
    fitted, unfitted = printed["fits"]
    assert set(fitted) >= {"group", "runouts_fitted", "beta", "beta_interval", "beta_note",
                           "ramp_tests", "lives", "tested", "distributions"}
    assert set(fitted["distributions"]) >= {"reference_time_h", "b_mean", "b_sd", "sigma0_median",
                                            "sigma0_sd_log", "sigma0_sd_log_with_scatter"}
    assert set(fitted["lives"][0]) >= {"stress", "life", "life_interval"}
    assert set(printed) >= {"stress_unit", "reference_time", "confidence"}
    assert set(fitted) >= {"temperature", "broken", "runouts", "b", "b_interval", "sigma0",
                           "sigma0_interval", "scatter", "r_squared"}
    assert set(unfitted) >= {"temperature", "broken", "runouts", "error"}


def test_the_python_package_has_these_names_and_no_others():
    assert public(dir(package)) == package.__all__ == ["Results", "open", "run", "solve"]
    assert package.__version__ == czsweep("--version").stdout.split()[1]
    assert public(module.name for module in pkgutil.iter_modules(package.__path__)) == []
    results = package.open(Path(__file__).parent / "fixtures" / "format-1.h5")
    assert public(dir(results)) == ["attrs", "creeps", "grids", "history", "input", "load_paths",
                                    "path", "summary"]
    assert public(dir(results.grids)) == ["get", "items", "keys", "values"]
    for function, names in [(package.open, "path"),
                            (package.run, "sweep output jobs overrides progress"),
                            (package.solve, "units creeps load_paths jobs progress keys"),
                            (results.history, "run series parameters")]:
        assert list(inspect.signature(function).parameters) == names.split()


def test_octave_has_one_function():
    assert [path.name for path in (ROOT / "scripts" / "octave").iterdir()] == ["czsweep_load.m"]
