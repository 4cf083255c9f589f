"""A figure of bands names only what it draws, and says why a band is missing."""

import numpy as np
import pytest

import czsweep
from test_plot import drawn

NAME = "rupture_time-vs-b"


@pytest.fixture(scope="module")
def sampled():
    """Of 32 values of beta, 8 are above b = 3, one is above b = 3.4375, and none above b = 4."""
    with pytest.warns(UserWarning, match="beta"):
        return czsweep.run({"histories": "none", "grid": {
            "b": [2.9375, 3, 3.4375, 4], "samples": 32, "h": 1e-3, "rupture_length": 1.01,
            "beta": {"distribution": "uniform", "from": 1.5, "to": 3.5}}})


def legend(axes):
    return axes.get_legend_handles_labels()[1]


def test_samples_out_of_range_leave_no_band_and_the_figure_says_what_helps(sampled):
    axes = drawn(sampled, NAME, "b<3.1")
    assert legend(axes) == ["median"]
    title = axes.get_title()
    assert "no band at 2 of 2 points: too large a share is unsolved" in title
    assert r"17 have $\beta \geq b$" in title and "dotted" not in title and "too few" not in title


def test_too_few_samples_leave_no_band_in_the_legend(sampled):
    axes = drawn(sampled, NAME, "b>3.1", "sample<16")
    assert legend(axes) == ["median"] and "too few samples, as it needs 20" in axes.get_title()
    assert legend(drawn(sampled, NAME, "b>3.1", "sample<20"))[1] == "5 % to 95 % of 20 samples"


def test_a_band_at_one_point_alone_is_a_bar(sampled):
    axes = drawn(sampled, NAME, "b=3,4")
    (bar,) = axes.collections[1].get_segments()
    times = sampled.summary.query("b == 4").rupture_time
    assert list(bar[:, 0]) == [4, 4]
    assert list(bar[:, 1]) == pytest.approx(list(np.quantile(times, [0.05, 0.95], method="hazen")))
    assert legend(axes) == ["median", "5 % to 95 % of 32 samples"]
    assert "no band at 1 of 2 points" in axes.get_title() and "dotted" not in axes.get_title()


def test_the_widest_band_is_named_where_it_is_drawn(sampled):
    title = drawn(sampled, NAME, "b>3.1").get_title()
    assert "1 of 64 samples are unsolved (widest band dotted)" in title and "no band" not in title
