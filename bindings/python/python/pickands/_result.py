"""What every result can do."""

import json
import textwrap
from dataclasses import dataclass
from typing import Any, TypeVar

from ._files import replacing
from ._forms import Forms
from ._inputs import as_path
from ._record import Record
from ._tables.grid import layout_like
from ._tables.layout import Layout
from ._types import FilePath

_P = TypeVar("_P", bound="Presented")

# The page's own rules would restyle the whole notebook.
_NOTEBOOK_STYLE = """<style>
.pickands { max-width: 52rem; padding: 0.2rem 1rem; color: #1f2933; background: #fff; }
.pickands.pickands :is(h1, h2, table, td, th) { color: inherit; }
.pickands.pickands h1 { font-size: 1.3em; } .pickands.pickands h2 { font-size: 1.1em; }
.pickands :is(.answer, .warnings) { border-left: 4px solid #0072b2; background: #f0f7fc;
  padding: 0.3rem 1rem; list-style: none; }
.pickands .warnings { border-color: #d55e00; background: #fdf4ec; }
.pickands .scroll { overflow-x: auto; } .pickands figure { margin: 1rem 0; }
.pickands svg { max-width: 100%; height: auto; }
.pickands.pickands :is(tr, pre) { color: inherit; background: none; white-space: pre-wrap; }
.pickands :is(td, th) { padding: 0.2rem 0.6rem; text-align: right; }
.pickands.pickands .words { text-align: left; }
.pickands dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.2rem 1rem; }
.pickands.pickands :is(dt, dd) { margin: 0; padding: 0; width: auto; float: none; }
.pickands :is(figcaption, footer, dt) { color: #52606d; }
</style>"""


class Summary(str):
    """Text that a prompt or a notebook shows as it is, without quotes."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


@dataclass(frozen=True, repr=False)
class Figure:
    """A picture, which a notebook shows.

    Attributes
    ----------
    svg : str
        One ``svg`` element.
    """

    svg: str

    def save(self, path: FilePath) -> None:
        """Write it as an SVG file."""
        place = as_path(path, "path")
        if place.lower().endswith((".png", ".pdf", ".jpg", ".jpeg", ".eps")):
            raise ValueError("`path`: a figure is written as SVG; give a name that ends in .svg")
        with replacing(place) as draft, open(draft, "wb") as file:
            file.write(self.svg.encode())

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<pickands.Figure: save() writes it as SVG>"


class Presented(Record):
    """A record that has words, figures and a file."""

    _forms: Forms

    @classmethod
    def _of_forms(cls: type[_P], forms: Forms) -> _P:
        result = object.__new__(cls)
        vars(result)["_forms"] = forms
        return result

    def to_dict(self) -> dict[str, Any]:
        """Give the program's JSON, in plain dicts and lists."""
        return dict(json.loads(self._forms.text("Json", keep=False)))

    def summary(self) -> Summary:
        """Give the sentences and tables that the program prints. ``str()`` gives them too."""
        return Summary(self._forms.text("Words"))

    def save(self, path: FilePath) -> None:
        """Write what the program's command writes with ``--output``, or else its JSON.

        That is JSON for a fit, a model or clusters; the best model's file for a comparison; and
        CSV for tables, pairs, studies and solvers, unless the name ends in ``.json``.

        Parameters
        ----------
        path : str or path
            A file, which is replaced in one step.
        """
        place, form = as_path(path, "path"), self._forms.saved_form
        is_json = form == "Csv" and place.lower().endswith(".json")
        self._forms.write("Json" if is_json else form, place)

    def report(self, path: FilePath) -> None:
        """Write a self-contained HTML page, with the figures, tables and warnings.

        Parameters
        ----------
        path : str or path
            A file, which is replaced in one step.
        """
        self._forms.write("Page", as_path(path, "path"))

    def plot(self, path: FilePath | None = None) -> Figure:
        """Draw the main figure.

        Parameters
        ----------
        path : str or path, optional
            A file to write it to, as SVG.

        Returns
        -------
        Figure
        """
        figure = Figure(self._forms.text("Figure"))
        if not figure.svg:
            raise ValueError(f"this {type(self).__name__} has no figure")
        if path is not None:
            figure.save(path)
        return figure

    def _repr_html_(self) -> str | None:
        try:
            page = self._forms.text("Page")
        except ValueError:
            return None
        body = page[page.index("<main>") + len("<main>") : page.rindex("</main>")]
        # The second class keeps MathJax away from names that hold dollar signs.
        classes = "pickands tex2jax_ignore mathjax_ignore"
        return f'{_NOTEBOOK_STYLE}\n<div class="{classes}">{body}</div>'

    def _headline(self) -> str:
        return self._forms.text("Headline")

    def __repr__(self) -> str:
        line = f"<pickands.{type(self).__name__}: {self._headline().removesuffix('.')}>"
        return textwrap.fill(line, 88, subsequent_indent=" ", break_on_hyphens=False)

    def __str__(self) -> str:
        try:
            return str(self.summary())
        except ValueError:
            return repr(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._of_forms, (self._forms,)

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: object) -> Any:
        return self


class Diagnostic(Record):
    """Something to know before trusting a result. Each was a :class:`PickandsWarning` too."""

    code: str
    message: str
    columns: tuple[str, ...]


class Result(Presented):
    """The answer of a command. It is immutable, and it pickles.

    Its attributes are the keys of the program's JSON. Lists are tuples, or read-only arrays where
    they hold numbers, and what does not apply is None.
    """

    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]

    def to_frame(self) -> Any:
        """Give its main table as a pandas DataFrame."""
        raise NotImplementedError

    def _layout(self, like: object) -> Layout:
        if like is not None:
            return layout_like(like)
        return self._forms.layout or Layout.of_columns(self._fields["columns"])
