"""Making a Dataset as a copy of an empty one with the same names, shapes and coordinates.

xarray takes longer to index and check a new Dataset than a small analysis takes to solve. Results come in families, as
in a fit or a loop over loads, and these share their form.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import xarray as xr

Values = Mapping[str, tuple[tuple[str, ...], Any]]
Describe = Callable[[Values], Mapping[str, Any]]


@lru_cache(maxsize=16)
def _form(shapes: tuple, coordinates: tuple, describe: Describe) -> xr.Dataset:
    blanks = {name: (dims, np.broadcast_to(0.0, shape)) for name, dims, shape in shapes}
    labels = {}
    for name, dims, dtype, given in coordinates:
        labels[name] = dims, np.array(given, dtype) if dtype.hasobject else np.frombuffer(given, dtype)
        labels[name][1].flags.writeable = False  # Every copy refers to it.
    return xr.Dataset(describe(blanks), describe(labels))


def filled_form(values: Values, coordinates: Values, attributes: dict[str, Any], describe: Describe) -> xr.Dataset:
    """The Dataset of these arrays. Each coordinate has one dimension. `describe` adds the units and meanings."""
    shapes = tuple((name, dims, array.shape) for name, (dims, array) in values.items())
    labels = tuple(
        (name, dims, array.dtype, tuple(array) if array.dtype.hasobject else array.tobytes())
        for name, (dims, array) in coordinates.items()
    )
    dataset = _form(shapes, labels, describe).copy(data={name: array for name, (_, array) in values.items()})
    for name, (dims, array) in coordinates.items():
        if dims != (name,):  # It is no index, so it may be changed in place.
            dataset.variables[name].data = array.copy()
    dataset.attrs = attributes
    return dataset
