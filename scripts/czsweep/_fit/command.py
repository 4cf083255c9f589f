"""The command line of `czsweep fit`."""

import math
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace

from .._arguments import user_path
from .._commands import EXIT_DONE, EXIT_FILE_ERROR, FIGURE_FORMATS, Parser
from .._messages import InputError, log, log_warning, quoted
from .cells import UNITS, readings, split_quantity, unit_key
from .choices import Choices, Condition
from .rows import Source

EXAMPLES = """examples:
  czsweep fit tests.csv
  czsweep fit tests.csv --where T=600 --plot fit.png
  czsweep fit tests.xlsx --by heat --life-at 150MPa
  czsweep fit tests.csv --ramp tensile.csv
  czsweep fit bare.txt --stress 1 --stress-unit ksi --time 2 --time-unit min

A COLUMN is a title, a title without its unit, or a position counted from 1."""


def _parser() -> Parser:
    parser = Parser(
        "czsweep fit",
        "Fits b and sigma0 to creep-rupture tests, at each temperature in the file.", EXAMPLES)
    add = parser.add_argument
    add("data", type=user_path, metavar="DATA.csv", help="a table with one test a row; also .xlsx")
    add("--where", action="append", default=[], metavar="COLUMN=VALUE",
        help="keep the rows that match; also with !=, <, <=, > or >=; may be repeated")
    add("--by", action="append", default=[], metavar="COLUMN",
        help="fit each value of this column apart; may be repeated")
    add("--runouts", type=str.lower, choices=["censor", "omit"], default="censor",
        help="fit unbroken samples as lower bounds on life (the default), or leave them out")
    add("--life-at", action="append", default=[], metavar="STRESS",
        help="also give the median life at a stress such as 150MPa; may be repeated")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--stress", metavar="COLUMN", help="the column of stresses")
    add("--time", metavar="COLUMN", help="the column of times to rupture")
    add("--temperature", metavar="COLUMN", help="the column of temperatures; none pools all rows")
    add("--count", metavar="COLUMN", help="the number of samples in each row; none for one each")
    add("--stress-unit", metavar="UNIT", help="in place of the header's, such as MPa or ksi")
    add("--time-unit", metavar="UNIT", help="in place of the header's, such as h or s")
    add("--runout", action="append", default=[], metavar="COLUMN=VALUE",
        help="the file's own mark for an unbroken sample")
    add("--decimal", type=str.lower, choices=["point", "comma"],
        help="the decimal mark, where it is ambiguous")
    add("--log-base", type=str.lower, choices=["10", "e"],
        help="the base of a column whose title says only log")
    add("--confidence", type=float, default=0.95, metavar="P", help="of intervals (default 0.95)")
    add("--format", type=str.lower, choices=["text", "json"], default="text", help="(default text)")
    add("--plot", type=user_path, metavar="FILE",
        help="draw the fit to a .png, .pdf or .svg file")
    add = parser.add_argument_group("beta from tensile tests").add_argument
    add("--ramp", type=user_path, metavar="RAMP.csv",
        help="a table of stress rate and strength, for uncracked samples")
    add("--ramp-sheet", metavar="NAME", help="its sheet, in a workbook")
    add("--rate", metavar="COLUMN", help="its column of stress rates")
    add("--strength", metavar="COLUMN", help="its column of strengths")
    add("--rate-unit", metavar="UNIT", help="in place of the header's, such as MPa/s")
    add("--strength-unit", metavar="UNIT", help="in place of the header's, such as MPa")
    return parser


def _stress(text: str) -> float:
    """In MPa."""
    number, unit = split_quantity(text.strip())
    values = set(readings(number).values()) if "," in number else {readings(number).get(".", 0)}
    size = UNITS["stress"].get(unit_key(unit), 0)
    stress = values.pop() * size if len(values) == 1 else 0
    if not 0 < stress < math.inf:
        raise InputError(f"--life-at {quoted(text)}: expected a positive stress with its unit, as "
                         "in 150MPa")
    return stress


def _check(arguments: Namespace) -> None:
    if not 0 < arguments.confidence < 1:
        raise InputError("--confidence must be above 0 and below 1, as in 0.95")
    if arguments.plot is not None and arguments.plot.suffix[1:].lower() not in FIGURE_FORMATS:
        raise InputError(f"--plot {quoted(str(arguments.plot))}: expected a name that ends in "
                         ".png, .svg or .pdf")
    for name in ("rate", "strength", "rate_unit", "strength_unit", "ramp_sheet"):
        if getattr(arguments, name) is not None and arguments.ramp is None:
            raise InputError(f"--{name.replace('_', '-')} describes the table of --ramp, which is "
                             "not given")


def _choices(arguments: Namespace, *roles: str) -> Choices:
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    return Choices(
        columns={role: given[role] for role in roles if role in given},
        units={role: given[f"{role}_unit"] for role in roles if f"{role}_unit" in given},
        decimal={"point": ".", "comma": ","}.get(arguments.decimal),
        log_base=arguments.log_base,
    )


def _warn(warnings: Sequence[str]) -> None:
    for warning in warnings:
        log_warning(warning)


def fit(words: Sequence[str]) -> int:
    arguments = _parser().parse_args(words)
    _check(arguments)
    stresses = [_stress(text) for text in arguments.life_at]

    # Loaded here so that --help needs neither pandas nor SciPy.
    from . import report
    from .creep_curves import creep_curve_warnings
    from .pooling import MATERIAL_TITLE, pooling_warnings, separating_columns
    from .ramp_tests import read_ramp_tests, with_beta
    from .series import fit_series, parts_of, samples_in
    from .specimens import read_specimens

    censor = arguments.runouts == "censor"
    choices = replace(
        _choices(arguments, "stress", "time", "temperature", "count"), by=arguments.by,
        where=[Condition.parse(text) for text in arguments.where],
        runout=[Condition.parse(text) for text in arguments.runout])
    specimens = read_specimens(Source(arguments.data, arguments.sheet), choices, censor)
    separating = separating_columns(specimens)
    _warn(specimens.warnings)
    _warn(specimens.remark_warnings([*separating, *filter(MATERIAL_TITLE.fullmatch,
                                                          specimens.labels)]))
    _warn(creep_curve_warnings(specimens) + pooling_warnings(specimens, separating))

    series = [fit_series(part, arguments.confidence, censor) for part in parts_of(specimens.table)]
    if all(one.fit is None for one in series):
        raise InputError("\n".join(
            f"{specimens.name}: {f'for {one.title}, ' if one.title else ''}{one.fault}"
            + (f" (run-outs: {samples_in(one.runouts)})" if len(one.runouts) else "")
            for one in series
        ))
    if arguments.ramp is not None:
        source = Source(arguments.ramp, arguments.ramp_sheet, "--ramp-sheet")
        tests, warnings = read_ramp_tests(source, specimens,
                                          _choices(arguments, "rate", "strength"))
        _warn(warnings)
        series, warnings = with_beta(series, tests, source.name)
        _warn(warnings)

    status = EXIT_DONE
    if arguments.plot is not None:
        from .figure import save_plot  # Matplotlib is slow to load.
        try:
            save_plot(series, arguments.plot)
        except OSError as error:
            log(f"{arguments.plot}: cannot write the plot: {error.strerror}")
            status = EXIT_FILE_ERROR
    if arguments.format == "json":
        print(report.as_json(series, arguments.confidence, stresses, arguments.ramp is not None))
    else:
        print(report.as_text(specimens, series, stresses))
    return status
