"""The command line of scripts/paper."""

import sys
from pathlib import Path

from czsweep._commands import EXIT_DONE, FIGURE_FORMATS, Parser, exit_status
from czsweep._plot.style import save

from . import comparison, figures
from .sweeps import ROOT, solve
from .tables import write_tables

#: The figures that the manual shows.
DOCUMENTED = ("tables", "jump", "jump-map")

TABLE_START = "<!-- scripts/paper --update-docs writes this table. -->\n"


def update_page(table: str) -> None:
    page = ROOT / "docs" / "paper.md"
    before, after = page.read_text(encoding="utf-8").split(TABLE_START)
    rest = after[after.index("\n#"):]
    page.write_text(f"{before}{TABLE_START}\n{table}{rest}", encoding="utf-8")


def main() -> int:
    parser = Parser("scripts/paper", "Recomputes the paper's tables and figures.")
    add = parser.add_argument
    add("-o", "--output", type=Path, default=Path("paper"), metavar="FOLDER",
        help="for result files, tables and figures (default paper)")
    add("--format", choices=FIGURE_FORMATS, default="png", help="of figures (default png)")
    add("--update-docs", action="store_true", help="also renew docs/paper.md and its pictures")
    arguments = parser.parse_args()

    arguments.output.mkdir(parents=True, exist_ok=True)
    paper = solve(arguments.output)
    write_tables(paper, arguments.output)
    table = comparison.as_markdown(paper)
    (arguments.output / "comparison.md").write_text(table, encoding="utf-8")
    for name, panels in figures.sheets(paper).items():
        columns = 2 if len(panels) in (2, 4) else 3
        save(panels, arguments.output / f"{name}.{arguments.format}", columns)
        if arguments.update_docs and name in DOCUMENTED:
            save(panels, ROOT / "docs" / "figures" / f"{name}.png", columns, dpi=90)
    if arguments.update_docs:
        update_page(table)
    print(table, end="")
    print(f"czsweep: tables and figures are in {arguments.output}", file=sys.stderr)
    return EXIT_DONE


if __name__ == "__main__":
    sys.exit(exit_status(main))
