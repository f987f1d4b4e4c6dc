"""Reading saved fits and models."""

import json

from ._diagnostics import warn_of
from ._inputs import as_path
from ._model import Model
from ._types import FilePath
from .results._fit import Fit

# The program's limit for a saved fit.
_MAX_BYTES = 256 << 20
_CHUNK_BYTES = 1 << 20


def load(path: FilePath) -> Fit | Model:
    """Read a fit or a model that this package or the program saved.

    Parameters
    ----------
    path : str or path
        From ``save()`` of a fit, a model or a comparison, or from the program's ``--output``.

    Returns
    -------
    Fit or Model
        A fit warns again of its diagnostics.

    Examples
    --------
    >>> fit = pickands.fit(pickands.models.logistic(0.5, dim=2).sample(100))
    >>> fit.save("fit.json")
    >>> pickands.load("fit.json") == fit
    True
    """
    place, contents = as_path(path, "path"), bytearray()
    with open(place, "rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            contents += chunk
            if len(contents) > _MAX_BYTES:
                raise ValueError(f"{place}: the file is over the limit of {_MAX_BYTES >> 20} MiB")
    try:
        text = contents.decode(json.detect_encoding(contents))
        if text.lstrip().startswith("{") and '"model"' in text and '"pickands-fit"' not in text:
            return Model(text)
        fit = Fit._of_json(text, f"pickands.load({place!r})")
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None
    warn_of((one.code, one.message, one.columns) for one in fit.diagnostics)
    return fit
