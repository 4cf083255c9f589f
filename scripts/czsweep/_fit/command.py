"""The command line of `czsweep fit`."""

from collections.abc import Sequence

from .._arguments import user_path
from .._commands import EXIT_DONE, EXIT_FILE_ERROR, FIGURE_FORMATS, Parser
from .._messages import InputError, log, log_warning, quoted

EXAMPLES = """examples:
  czsweep fit tests.csv
  czsweep fit tests.csv --where T=600 --plot fit.png
  czsweep fit bare.txt --stress 1 --stress-unit ksi --time 2 --time-unit min

A COLUMN is a title, a title without its unit, or a position counted from 1."""


def _parser() -> Parser:
    parser = Parser(
        "czsweep fit",
        "Fits b and sigma0 to creep-rupture tests, at each temperature in the file.", EXAMPLES)
    add = parser.add_argument
    add("data", type=user_path, metavar="DATA.csv", help="a table with one test a row")
    add("--where", action="append", default=[], metavar="COLUMN=VALUE",
        help="keep the rows that match; also with !=, <, <=, > or >=; may be repeated")
    add("--stress", metavar="COLUMN", help="the column of stresses")
    add("--time", metavar="COLUMN", help="the column of times to rupture")
    add("--temperature", metavar="COLUMN", help="the column of temperatures; none pools all rows")
    add("--stress-unit", metavar="UNIT", help="in place of the header's, such as MPa or ksi")
    add("--time-unit", metavar="UNIT", help="in place of the header's, such as h or s")
    add("--runout", action="append", default=[], metavar="COLUMN=VALUE",
        help="the file's own mark for an unbroken sample")
    add("--decimal", type=str.lower, choices=["point", "comma"],
        help="the decimal mark, where it is ambiguous")
    add("--confidence", type=float, default=0.95, metavar="P", help="of intervals (default 0.95)")
    add("--format", type=str.lower, choices=["text", "json"], default="text", help="(default text)")
    add("--plot", type=user_path, metavar="FILE",
        help="draw the fit to a .png, .pdf or .svg file")
    return parser


def fit(words: Sequence[str]) -> int:
    arguments = _parser().parse_args(words)
    if not 0 < arguments.confidence < 1:
        raise InputError("--confidence must be above 0 and below 1, as in 0.95")
    if arguments.plot is not None and arguments.plot.suffix[1:].lower() not in FIGURE_FORMATS:
        raise InputError(f"--plot {quoted(str(arguments.plot))}: expected a name that ends in "
                         ".png, .svg or .pdf")

    # Loaded here so that --help needs neither pandas nor SciPy.
    from . import report
    from .regression import fit_each_temperature
    from .specimens import Choices, Condition, read_specimens

    given = {name: value for name, value in vars(arguments).items() if value is not None}
    roles = ("stress", "time", "temperature")
    choices = Choices(
        columns={role: given[role] for role in roles if role in given},
        units={role: given[f"{role}_unit"] for role in roles if f"{role}_unit" in given},
        decimal={"point": ".", "comma": ","}.get(arguments.decimal),
        where=[Condition.parse(text) for text in arguments.where],
        runout=[Condition.parse(text) for text in arguments.runout],
    )
    specimens = read_specimens(arguments.data, choices)
    for warning in specimens.warnings:
        log_warning(warning)

    series = fit_each_temperature(specimens.table, arguments.confidence)
    if all(one.fit is None for one in series):
        raise InputError("\n".join(
            f"{specimens.name}: {f'at {one.temperature}, ' if one.temperature else ''}{one.fault}"
            + (f" (run-outs left out: {len(one.runouts)})" if len(one.runouts) else "")
            for one in series
        ))
    status = EXIT_DONE
    if arguments.plot is not None:
        try:
            report.save_plot(series, arguments.plot)
        except OSError as error:
            log(f"{arguments.plot}: cannot write the plot: {error.strerror}")
            status = EXIT_FILE_ERROR
    if arguments.format == "json":
        print(report.as_json(series, arguments.confidence))
    else:
        print(report.as_text(specimens, series, arguments.confidence))
    return status
