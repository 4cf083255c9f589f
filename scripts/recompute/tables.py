"""The paper's tables, as the program prints them."""

from pathlib import Path

from czsweep._program import call

from .sweeps import STUDY_TIME, Paper

#: The title, the quantity, its time and the runs of each convergence table.
STUDIES: list[tuple[str, str, float, list[str]]] = [
    ("Stationary crack: zone length at t = 0.6", "cz_length", STUDY_TIME,
     ["beta=2", "material=elastic"]),
    ("Stationary crack: tip stress at t = 0.6", "tip_stress", STUDY_TIME, ["material=elastic"]),
    ("Stationary crack: opening at t = 0.6", "opening", STUDY_TIME, ["beta=2"]),
    ("Zone length at t = 1/600, before the crack starts", "cz_length", 1 / 600,
     ["material=elastic"]),
    ("Zone length at t = 0.01, after the crack starts", "cz_length", 0.01, []),
]


def _commands(paper: Paper) -> dict[str, list[object]]:
    commands: dict[str, list[object]] = {}
    for title, result in (("Rupture time", "rupture_time"),
                          ("Zone length at the delay time", "cz_length_at_delay")):
        for held, varied in (("b=4", "beta"), ("beta=1/2", "b")):
            commands[f"{title} for {held.replace('=', ' = ')}"] = [
                "table", paper.tables.path, f"--where={held}", f"--sort=h,-{varied}",
                "--pivot=material", f"--columns={varied},{result}"]
    for title, quantity, time, conditions in STUDIES:
        results, where = paper.source(time)
        commands[title] = ["convergence", results.path, f"--quantity={quantity}", f"--at={time}",
                           *where, *(f"--where={condition}" for condition in conditions)]
    return commands


def write_tables(paper: Paper, folder: Path) -> None:
    for name, form, heading in (("tables.md", "markdown", "## {}"),
                                ("tables.tex", "latex", r"\subsection*{{{}}}")):
        blocks = [f"{heading.format(title)}\n\n{call(*words, f'--format={form}').stdout}"
                  for title, words in _commands(paper).items()]
        (folder / name).write_text("\n".join(blocks), encoding="utf-8")
