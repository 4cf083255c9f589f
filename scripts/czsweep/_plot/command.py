"""The command line of `czsweep plot`."""

from collections.abc import Sequence
from pathlib import Path

from .._arguments import user_path
from .._commands import EXIT_DONE, FIGURE_FORMATS, Parser
from .._messages import InputError, log_warning, printable, quoted
from .._results import Results

#: More than this many figures are too small to read on one sheet.
MOST_ON_A_SHEET = 24

EXAMPLES = """examples:
  czsweep plot sweep.h5 -o overview.png
  czsweep plot sweep.h5 -o figures --format pdf --where material=elastic
  czsweep plot sweep.h5 -o life.svg --figure rupture_time-vs-load"""


def _parser() -> Parser:
    parser = Parser(
        "czsweep plot",
        "Draws results against the parameters that vary, maps, histories, stresses, and\n"
        "error against h, as far as the file holds them.", EXAMPLES)
    add = parser.add_argument
    add("file", type=user_path, metavar="FILE.h5", help="the result file")
    add("-o", "--output", type=user_path, metavar="OUT",
        help="a .png, .svg or .pdf file for all figures on one sheet, or a folder for one file "
             "each; FILE.png in this folder by default")
    add("--where", action="append", default=[], metavar="COLUMN=VALUES",
        help="keep the runs that match, as for `czsweep table`; may be repeated")
    add("--figure", action="append", default=[], metavar="NAME",
        help="draw only this figure; * matches any text; may be repeated")
    add("--format", type=str.lower, choices=FIGURE_FORMATS,
        help="of the files in a folder (default png)")
    add("--list", action="store_true", help="print the figures' names, and draw nothing")
    return parser


def _sheet_format(output: Path, asked: str | None) -> str | None:
    """None for a folder."""
    suffix = output.suffix[1:].lower()
    if output.is_dir() or not suffix:
        return None
    if suffix not in FIGURE_FORMATS or asked not in (None, suffix):
        raise InputError(f"-o {quoted(str(output))}: expected a folder, or a name that ends in "
                         + (f".{asked}" if asked else ".png, .svg or .pdf"))
    return suffix


def plot(words: Sequence[str]) -> int:
    arguments = _parser().parse_args(words)

    # Loaded here so that --help needs no libraries.
    from .figures import choose
    from .selection import Selection
    from .style import save

    output = arguments.output or Path(f"{arguments.file.stem}.{arguments.format or 'png'}")
    sheet = _sheet_format(output, arguments.format)
    selection = Selection(Results(arguments.file), arguments.where)
    panels = choose(selection, arguments.figure)
    names = list(panels)
    if arguments.list:
        print(*names, sep="\n")
    elif sheet:
        if len(names) > MOST_ON_A_SHEET:
            log_warning(f"the sheet shows {MOST_ON_A_SHEET} of {len(names)} figures; give -o a "
                        "folder for all of them, or choose with --figure")
        output.parent.mkdir(parents=True, exist_ok=True)
        save([panels[name] for name in names[:MOST_ON_A_SHEET]], output)
        print(printable(str(output)))
    else:
        output.mkdir(parents=True, exist_ok=True)
        for name in names:
            path = output / f"{name}.{arguments.format or 'png'}"
            save([panels[name]], path)
            print(printable(str(path)))
    return EXIT_DONE
