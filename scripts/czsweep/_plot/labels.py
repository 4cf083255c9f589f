"""Names, symbols and units on axes and in legends."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

# A column that is not here is labelled with its own name.
NAMES = {
    "b": ("Durability exponent", "b"),
    "beta": ("Damage exponent", r"\beta"),
    "gamma": ("Exponent ratio", r"\gamma"),
    "h": ("Time step", "h"),
    "delta_c": ("Critical opening", r"\delta_c"),
    "m": ("Creep strength", "m"),
    "theta": ("Retardation time", r"\theta"),
    "rupture_length": ("Rupture length", "a_r"),
    "t_end": ("End time", r"t_\mathrm{end}"),
    "sigma0": ("Reference strength", r"\sigma_0"),
    "reference_time": ("Reference time", "t_0"),
    "load": ("Load", "q"),
    "crack_half_length": ("Crack half-length", "a_0"),
    "critical_opening": ("Critical opening", r"\hat\delta_c"),
    "youngs_modulus": ("Young's modulus", "E"),
    "poisson_ratio": ("Poisson's ratio", r"\nu"),
    "viscosity": ("Viscosity", r"\eta"),
    "relaxation_time": ("Retardation time", r"\tau"),
    "delay_time": ("Delay time", "t_d"),
    "delay_time_s": ("Delay time", "t_d"),
    "rupture_time": ("Rupture time", "t_r"),
    "rupture_time_s": ("Rupture time", "t_r"),
    "cz_length_at_delay": ("Zone length at delay", "l(t_d)"),
    "cz_length_at_delay_m": ("Zone length at delay", "l(t_d)"),
    "cz_length_max": ("Largest zone length", r"l_\mathrm{max}"),
    "crack_jump": ("Crack jump", r"\Delta a"),
    "time": ("Time", "t"),
    "crack_tip": ("Crack tip", "a"),
    "cz_tip": ("Zone tip", "c"),
    "cz_length": ("Zone length", "l"),
    "opening": ("Crack tip opening", r"\delta"),
    "tip_stress": ("Stress at the zone tip", r"\sigma(c)"),
    "stress": ("Stress", r"\sigma"),
    "x": ("Position", "x"),
}

# For each SI unit: the least typical value that is shown in a unit, its name, and its size.
UNITS: dict[str, list[tuple[float, str, float]]] = {
    "Pa": [(0, "Pa", 1), (1e3, "kPa", 1e3), (1e5, "MPa", 1e6), (1e10, "GPa", 1e9)],
    "m": [(0, "nm", 1e-9), (1e-7, "µm", 1e-6), (1e-4, "mm", 1e-3), (1, "m", 1)],
    "s": [(0, "s", 1), (3600, "h", 3600)],
    "Pa s": [(0, "Pa s", 1), (1e6, "MPa s", 1e6)],
}

#: Times and lengths that are stored as pure numbers even in a sweep in physical units.
NORMALISED = ("h", "t_end", "rupture_length", "crack_jump", "cz_length_max", "time")


@dataclass(frozen=True)
class Scale:
    """How a column is shown: divide its values by `size`."""

    column: str
    unit: str = ""
    size: float = 1
    normalised: bool = False  #: Whether to say so, as among values that have units.

    @property
    def symbol(self) -> str:
        return f"${NAMES[self.column][1]}$" if self.column in NAMES else self.column

    @property
    def label(self) -> str:
        name = f"{NAMES[self.column][0]} {self.symbol}" if self.column in NAMES else self.column
        unit = "normalised" if self.normalised else self.unit
        return f"{name} ({unit})" if unit else name


def scale_of(column: str, si_unit: str, values: ArrayLike) -> Scale:
    if si_unit not in UNITS:
        return Scale(column)
    sizes = np.abs(np.asarray(values, dtype=float))
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    # Lives span many decades, and are quoted in hours unless all are short.
    typical = np.quantile(sizes, 1 if si_unit == "s" else 0.5) if sizes.size else 1
    _, unit, size = [choice for choice in UNITS[si_unit] if choice[0] <= typical][-1]
    return Scale(column, unit, size)


def number_text(value: float) -> str:
    """Four digits, or a fraction such as 2/3, or a power of ten, in Matplotlib's mathematics."""
    if math.isinf(value):
        return r"$\infty$"
    text = f"{value:.4g}"
    fraction = Fraction(value).limit_denominator(6)
    if float(fraction) == value != float(text) and 0 < value < 10:
        return str(fraction)
    digits, _, power = text.partition("e")
    return rf"${digits} \times 10^{{{int(power)}}}$" if power else text


def value_text(scale: Scale, value: float | str) -> str:
    """Such as "β = 2" or "elastic". Empty where the key does not apply."""
    if isinstance(value, str):
        return f"plane {value}" if scale.column == "plane" and value else value
    if math.isnan(value):
        return {"h": "converged", "t_end": "to rupture"}.get(scale.column, "")
    # `h` fills whole legends, and is the solver's setting rather than a time to be read.
    unit = "(normalised)" if scale.normalised and scale.column != "h" else scale.unit
    return f"{scale.symbol} = {number_text(value / scale.size)} {unit}".strip()
