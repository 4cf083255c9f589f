import pytest

from fit_runner import FitRunner


@pytest.fixture
def fit(tmp_path, capsys):
    return FitRunner(tmp_path, capsys)


@pytest.fixture
def fits(fit):
    return fit.json
