import pytest

pytest.register_assert_rewrite("manual", "program", "random_kills")


def pytest_configure(config):
    config.addinivalue_line("markers", "thorough: takes long, so scripts/test leaves it to CI")


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
