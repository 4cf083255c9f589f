"""What `czsweep.run` says of bad input, in terms of what its caller typed."""

import re

import pytest

import czsweep

QUICK = {"b": 4, "beta": 2, "h": 2e-4, "rupture_length": 1.5}


@pytest.mark.parametrize("arguments, message", [
    ({"overrides": ["b=5"]}, "overrides must be a dictionary such as {'beta': [1, 2]}, not list"),
    ({"overrides": "b=5"}, "overrides must be a dictionary"),
    ({"overrides": {"b": b"5"}}, "overrides['b'] must be a number, a string, a list or a"),
    ({"sweep": [QUICK]}, "sweep must be a path or a dictionary, not list"),
    ({"sweep": {"grid": {"b": [4, 1j]}}}, "sweep['grid']['b'][1] must be a number"),
    ({"output": {"b": 5}}, "output must be a path, not dict"),
    ({"jobs": 1.5}, "jobs must be an integer, not float"),
    ({"jobs": True}, "jobs must be an integer, not bool"),
])
def test_a_wrong_type_is_named_and_nothing_is_written(tmp_path, arguments, message):
    with pytest.raises(TypeError, match=f"^{re.escape(message)}"):
        czsweep.run(**{"sweep": {"grid": QUICK}, "output": tmp_path / "a.h5", **arguments})
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("arguments, places", [
    ({"sweep": {}}, ["sweep"]),
    ({"sweep": {"grid": {"b": 4}}}, ["sweep['grid']"]),
    ({"sweep": {"grid": {"b": [4, 5], "betta": 2}}}, ["sweep['grid']['betta']"]),
    ({"sweep": {"grids": {"β": QUICK, "two": {**QUICK, "beta": [1, "x\ny"]}}}},
     ["sweep['grids']['two']['beta'][1]"]),
    ({"sweep": {"grid": {**QUICK, "gamma": 0.5}}},
     ["sweep['grid']['gamma']", "sweep['grid']['beta']"]),
    ({"sweep": {"grid": {**QUICK, "m": 1}}, "overrides": {"load": "1 MPa"}},
     ["sweep['grid']['m']", "overrides['load']"]),
    ({"overrides": {"h": ["a"] * 30}}, ["overrides['h']"]),
    ({"jobs": 0}, ["jobs"]),
])
def test_an_error_cites_the_argument_and_no_file(arguments, places):
    with pytest.raises(ValueError) as raised:
        czsweep.run(**{"sweep": {"grid": QUICK}, **arguments})
    message = str(raised.value)
    assert message.startswith(f"{places[0]}: ") and places[-1] in message
    assert not re.search(r"\.yaml|--[a-z]", message)


def test_a_warning_cites_the_key_too():
    with pytest.warns(UserWarning, match=r"^sweep\['grid'\]\['m'\]: m has no effect"):
        czsweep.run({"grid": {**QUICK, "m": 2}})


def test_an_error_in_a_file_cites_its_line(tmp_path):
    sweep = tmp_path / "sweep.yaml"
    sweep.write_text("grid:\n  betta: 2\n")
    with pytest.raises(ValueError, match=re.escape(f"{sweep}:2:3: ")):
        czsweep.run(sweep, tmp_path / "a.h5")
