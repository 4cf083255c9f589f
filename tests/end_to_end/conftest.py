import pytest

pytest.register_assert_rewrite("manual", "program", "random_kills")


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
