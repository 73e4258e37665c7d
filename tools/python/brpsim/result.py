"""A command's JSON, which also shows itself as the command's text and tables."""
from typing import Any, Mapping


class Result(dict[str, Any]):
    """What the command prints with --json. `print` gives its answer, and a notebook shows that with its tables."""

    def __init__(self, content: Mapping[str, Any], forms: Mapping[str, str]) -> None:
        super().__init__(content)
        self._forms = dict(forms)

    def to_text(self, *, details: bool = False) -> str:
        """The answer and one table, or with `details` every table."""
        return self._forms["details" if details else "text"]

    def to_markdown(self) -> str:
        return self._forms["markdown"]

    def to_latex(self) -> str:
        return self._forms["latex"]

    def _repr_html_(self) -> str:
        return self._forms["html"]

    def __str__(self) -> str:
        return self.to_text()
