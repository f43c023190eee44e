"""Why the page cannot draw what its address holds."""

from fso_outage.explorer.fields import Texts

# The key of a problem that belongs to no control.
WHOLE_PAGE = "page"


class RefusedError(Exception):
    """`problems` holds a sentence for each control that is at fault."""

    def __init__(self, problems: Texts) -> None:
        super().__init__("\n".join(f"{name}: {text}" for name, text in problems.items()))
        self.problems = problems
