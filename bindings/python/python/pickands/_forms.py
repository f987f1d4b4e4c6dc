"""The forms of an answer: JSON, words, CSV, a figure and a page."""

from typing import Any

from . import _native
from ._files import replacing
from ._registry import COMMANDS
from ._tables.layout import Layout


class Forms:
    """Each is made when it is first asked for.

    The Rust answer cannot be pickled, so a pickle holds the forms in its place.
    """

    def __init__(
        self,
        command: str,
        answer: _native.Answer | None,
        call: str,
        threads: int | None = None,
        layout: Layout | None = None,
    ) -> None:
        self.command, self.answer, self.call = command, answer, call
        self.threads, self.layout = threads, layout
        self.made: dict[str, str] = {}
        self.refused: dict[str, str] = {}

    @property
    def saved_form(self) -> str:
        return COMMANDS[self.command].products.get("output", "Json")

    def live_answer(self, form: str) -> _native.Answer:
        if self.answer is None:
            lost = "a result that has been pickled no longer holds its problem; fit again"
            raise ValueError(self.refused.get(form, lost))
        return self.answer

    def text(self, form: str, keep: bool = True) -> str:
        if form in self.made:
            return self.made[form]
        threads = self.threads if form in ("Figure", "Page") else 1
        text = self.live_answer(form).form(form, self.call, (threads, None)).decode()
        if keep:
            self.made[form] = text
        return text

    def write(self, form: str, path: str) -> None:
        with replacing(path) as draft:
            if form in self.made:
                with open(draft, "wb") as file:
                    file.write(self.made[form].encode())
            else:
                self.live_answer(form).write(form, self.call, draft, (self.threads, None))

    def __getstate__(self) -> dict[str, Any]:
        made, refused = {}, dict(self.refused)
        for form in dict.fromkeys(["Json", "Headline", "Words", "Figure", "Page", self.saved_form]):
            try:
                made[form] = self.text(form, keep=False)
            except ValueError as error:
                refused[form] = str(error)
        return vars(self) | {"answer": None, "made": made, "refused": refused}


class SourceForms(Forms):
    """Those of a saved fit or a model: its own JSON, and what ``evaluate`` makes of it."""

    def __init__(self, option: str, json: str, call: str) -> None:
        super().__init__("fit", None, call)
        self.option, self.made["Json"] = option, json

    def live_answer(self, form: str) -> _native.Answer:
        if form in ("Qps", "ListedForm"):
            raise ValueError("a saved fit does not hold its problem; fit again")
        if self.answer is None:
            json = self.made["Json"]
            read = (
                _native.read_fit(json) if self.option == "fit" else _native.read_model(json, None)
            )
            self.answer = _native.run("eval", {self.option: read[0]}, (None, None))
        return self.answer

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"answer": None, "made": {"Json": self.made["Json"]}}
