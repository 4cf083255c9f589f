"""Takes the examples out of the manual, and runs them."""

import os
import re
import subprocess

from program import PROGRAM, ROOT

ENVIRONMENT = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}",
               "PYTHONPATH": str(ROOT / "scripts"), "CZSWEEP": str(PROGRAM), "MPLBACKEND": "agg"}
PAGES = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md"))]


def each_block(page, language):
    """`page` is a name in docs/, or a full path. `language` is a regular expression."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    found = re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    return [block for tag, block in found if re.fullmatch(language, tag)]


def blocks(page, language):
    return "".join(each_block(page, language))


def output_of(*command, env=ENVIRONMENT):
    done = subprocess.run(command, capture_output=True, text=True, env=env, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
