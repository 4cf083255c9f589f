"""Runs clang-tidy on a target's sources together. Usage: tidy.py BUILD_DIR JOBS FILE...

clang-tidy spends nearly all its time in library headers, so reading them once a target and not
once a file is several times faster. Sources that cannot share a translation unit (two private
functions of one name, say) are split into halves until they can.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def groups_of(build_dir: Path, wanted: set[Path]) -> list[list[Path]]:
    """The wanted sources, grouped by their compiler flags."""
    groups = defaultdict(list)
    for entry in json.loads((build_dir / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        if source in wanted:
            wanted.remove(source)
            alone = re.search(r"\bmain\(|foreach_target\.h|_WITH_MAIN", source.read_text())
            flags = entry["command"].split(" -o ")[0]
            groups[str(source) if alone else flags].append(source)
    return sorted(groups.values(), key=len, reverse=True)


def findings(build_dir: Path, sources: list[Path]) -> str:
    """What clang-tidy has against these sources; empty if nothing."""
    command = ["clang-tidy", "--quiet", "-p", str(build_dir), str(sources[0])]
    # Compiler warnings are the build's job, and sharing a unit would invent some.
    command += ["--extra-arg=-w", r"--header-filter=/(solver|engine|tests)/.*\.[ch]pp$"]
    command += ["--checks=-bugprone-suspicious-include"]
    command += [f"--extra-arg=-include{source}" for source in sources[1:]]
    result = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    if result.returncode == 0:
        return ""
    if len(sources) > 1 and "clang-diagnostic-error" in result.stdout:
        half = len(sources) // 2
        return findings(build_dir, sources[:half]) + findings(build_dir, sources[half:])
    return result.stdout or result.stderr or f"clang-tidy failed on {sources[0]}\n"


def main() -> int:
    build_dir, jobs = Path(sys.argv[1]).resolve(), int(sys.argv[2])
    groups = groups_of(build_dir, {Path(name).resolve() for name in sys.argv[3:]})
    with ThreadPoolExecutor(jobs) as pool:
        report = "".join(pool.map(lambda sources: findings(build_dir, sources), groups))
    print(report, end="")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
