"""The labelled arrays of a result file, with words in place of codes, and as frames."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import h5py
    import numpy as np
    import pandas as pd

#: The keys whose values are names, and the group that holds what each name stands for.
NAMED = {"creep": "creeps", "load_path": "load_paths"}

# Frames start with these columns, in this order. HDF5 lists the rest by name.
_LEADING = ("b", "beta", "gamma", "material", "h", "status", "delay_time", "rupture_time",
            "time", "x", "crack_tip", "cz_tip", "cz_length")


def members(group: h5py.Group) -> list[tuple[str, Any]]:
    """Raises for a damaged member, where h5py's `items` would give None."""
    return [(name, group[name]) for name in group]


def text_of(array: h5py.Dataset) -> str:
    return str(array[()].decode(errors="replace"))


def _definitions(file: h5py.File, key: str) -> dict[int, h5py.Group]:
    """By the code that a column holds. A member with another name is the user's."""
    found = members(file[NAMED[key]]) if NAMED[key] in file else []
    return {int(code): group for code, group in found if code.isdecimal()}


def _names(array: h5py.Dataset, key: str, none: str) -> np.ndarray:
    import numpy as np

    names = {code: text_of(group["name"]) for code, group in _definitions(array.file, key).items()}
    codes, places = np.unique(np.nan_to_num(array[...], nan=-1), return_inverse=True)
    words = [none if code < 0 else names.get(int(code), f"#{int(code)}") for code in codes]
    return np.array(words, dtype=str)[places].reshape(array.shape)


def values_of(key: str, array: h5py.Dataset, no_name: str = "") -> np.ndarray:
    """The numbers, or for a choice or a name its words, with "" where it does not apply."""
    import numpy as np

    if key in NAMED:
        return _names(array, key, no_name)
    if "flag_meanings" not in array.attrs:
        return array[...]
    return np.array([*array.attrs["flag_meanings"].split(), ""])[array[...]]


def labels_of(array: h5py.Dataset) -> dict[str, str]:
    labels = {"long_name": array.attrs["long_name"], "units": array.attrs["units"]}
    if labels["units"] == "1":  # xarray would print it on every axis.
        del labels["units"]
    return labels


def columns_of(group: h5py.Group) -> dict[str, h5py.Dataset]:
    """The group's labelled arrays, which leaves out what a user may have added to it."""
    import h5py

    return {name: item for name, item in members(group)
            if isinstance(item, h5py.Dataset) and "long_name" in item.attrs
            and "units" in item.attrs}


def frame_of(group: h5py.Group, leading: tuple[str, ...] = _LEADING) -> pd.DataFrame:
    import pandas as pd

    columns = columns_of(group)
    names = sorted(columns,
                   key=lambda name: leading.index(name) if name in leading else len(leading))
    frame = pd.DataFrame({name: values_of(name, columns[name]) for name in names})
    frame.attrs = {label: {name: columns[name].attrs[label] for name in names}
                   for label in ("long_name", "units")}
    return frame


def summary_of(file: h5py.File) -> pd.DataFrame:
    import numpy as np

    frame = frame_of(file["summary"])
    messages = text_of(file["messages"]).split("\n")
    frame["message"] = np.array(messages, dtype=object)[frame["message"]]
    return frame.set_index("run")


def contents_of(file: h5py.File, key: str) -> dict[str, pd.DataFrame]:
    """The rows of each series or path, by name, with the latest last."""
    groups = sorted(_definitions(file, key).values(), key=lambda group: group.attrs["order"])
    return {text_of(group["name"]): frame_of(group, ("time", "theta", "tau")) for group in groups}
