"""A result file's group, ACL and permissions, and colleagues who work on one sweep."""

import os
import shutil
import stat
import subprocess
import tempfile
from pathlib import Path

import pytest

from program import PROGRAM, QUICK, SLOW, czsweep, files_here, finished, wait_until, write_sweep

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as several users")

TEAM, OTHER_TEAM = 61000, 61001
# Each user's own group has the user's number.
ANN, BOB, EVE, OUTSIDER = 61011, 61012, 61013, 61014
GROUPS = {ANN: [TEAM, OTHER_TEAM], BOB: [TEAM], EVE: [TEAM], OUTSIDER: []}
RUN = ["../czsweep", "run", "sweep.yaml", "-j", "2"]
WIDER = {**QUICK, "beta": [1, 2, 3, 0.5]}
COMPANIONS = ["sweep.h5.czsweep-draft", "sweep.h5.czsweep-lock", "sweep.h5.journal"]


@pytest.fixture(autouse=True)
def shared_folder(monkeypatch):
    """Other users may not be able to reach pytest's folders, or the build."""
    with tempfile.TemporaryDirectory() as parent:
        os.chmod(parent, 0o755)
        shutil.copy(PROGRAM, parent)
        folder = Path(parent, "shared")
        folder.mkdir()
        folder.chmod(0o777)
        monkeypatch.chdir(folder)
        write_sweep(QUICK)
        Path("sweep.yaml").chmod(0o644)
        yield


def acting_as(user, **changes):
    return {"user": user, "group": user, "extra_groups": GROUPS[user], "umask": 0o022, **changes}


def run_as(user, status=0):
    done = subprocess.run(RUN, capture_output=True, text=True, timeout=60, **acting_as(user))
    assert done.returncode == status, done.stderr
    return done.stderr


def access_of(user, name="sweep.h5", **changes):
    return "".join(right for right in "rw" if not subprocess.call(
        ["test", f"-{right}", name], **acting_as(user, **changes)))


def everyones_access(name="sweep.h5"):
    return {user: access_of(user, name) for user in GROUPS}


def setfacl(*words):
    if not shutil.which("setfacl") or subprocess.call(["setfacl", *words]):
        pytest.skip("no ACLs here")


def getfacl():
    return subprocess.check_output(["getfacl", "--numeric", "sweep.h5"])


def share(mode, group=TEAM):
    os.chown("sweep.h5", -1, group)
    os.chmod("sweep.h5", mode)


def kill_a_sweep_of(user, while_it_runs=lambda: None):
    write_sweep(grids={"grid": WIDER, "slow": SLOW})
    with subprocess.Popen(RUN, stderr=subprocess.DEVNULL, **acting_as(user)) as process:
        try:
            wait_until(lambda: len(finished()) == 4 and set(COMPANIONS) <= set(files_here()))
            while_it_runs()
        finally:
            process.kill()
    write_sweep({**WIDER, "b": [4, 5]})


@pytest.mark.parametrize("by_root", [False, True])
def test_widening_keeps_the_owner_group_acl_and_labels(by_root):
    run_as(ANN)
    share(0o640)
    setfacl("-m", f"u:{EVE}:-,u:{OUTSIDER}:r", "sweep.h5")
    os.setxattr("sweep.h5", "user.project", b"pipes")
    before = getfacl()
    write_sweep(WIDER)
    assert "warning" not in (czsweep("run", "sweep.yaml").stderr if by_root else run_as(ANN))
    assert len(finished()) == 4 and getfacl() == before
    assert everyones_access() == {ANN: "rw", BOB: "r", EVE: "", OUTSIDER: "r"}
    assert os.getxattr("sweep.h5", "user.project") == b"pipes"


def test_the_folders_default_acl_does_not_widen_access():
    run_as(ANN)
    share(0o640)
    setfacl("-d", "-m", f"u:{OUTSIDER}:rw", ".")
    write_sweep(WIDER)
    run_as(ANN)
    assert access_of(OUTSIDER) == ""


def test_a_colleague_outside_the_files_group_changes_nobodys_access():
    run_as(ANN)
    share(0o640, OTHER_TEAM)
    setfacl("-m", f"u:{BOB}:rw", "sweep.h5")
    before = everyones_access()
    write_sweep(WIDER)
    run_as(BOB)
    assert everyones_access() == before == {ANN: "rw", BOB: "rw", EVE: "", OUTSIDER: ""}
    assert access_of(OUTSIDER, extra_groups=[BOB]) == ""
    assert access_of(OUTSIDER, extra_groups=[OTHER_TEAM]) == "r"


def test_a_colleague_resumes_a_killed_sweep_whose_companions_are_as_private_as_the_file():
    run_as(ANN)
    share(0o660)

    def look():
        assert "another czsweep is writing" in run_as(BOB, status=3)
        for name in COMPANIONS:
            assert everyones_access(name) == {ANN: "rw", BOB: "rw", EVE: "rw", OUTSIDER: ""}

    kill_a_sweep_of(ANN, look)
    assert "8 runs, 4 to solve" in run_as(BOB)
    assert files_here() == ["sweep.h5", "sweep.yaml"]
    status = os.stat("sweep.h5")
    assert (status.st_gid, stat.S_IMODE(status.st_mode)) == (TEAM, 0o660)


@pytest.mark.parametrize("file_exists", [True, False])
def test_a_colleague_resumes_from_a_lock_and_journal_that_only_their_owner_can_write(file_exists):
    def look():
        if file_exists:
            share(0o664)
        assert "another czsweep is writing" in run_as(BOB, status=3)

    if file_exists:
        run_as(ANN)
    kill_a_sweep_of(ANN, look)
    assert access_of(BOB, "sweep.h5.journal") == "r"
    assert "8 runs, 4 to solve" in run_as(BOB)
    assert files_here() == ["sweep.h5", "sweep.yaml"] and access_of(OUTSIDER) == "r"


def test_a_colleague_who_may_only_read_the_file_cannot_replace_it():
    run_as(ANN)
    write_sweep(WIDER)
    assert "Permission denied" in run_as(BOB, status=3)
    assert len(finished()) == 3
