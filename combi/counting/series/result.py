"""What `series` gives back, as a value, as text and as JSON."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from combi.algebra.asymptotics import Asymptotic
from combi.algebra.polynomials import text
from combi.algebra.recurrence import Recurrence
from combi.verdict import Verdict
from generators.expression import Expression
from generators.values import Shown

FORMAT = 1


@dataclass(frozen=True, repr=False)
class Decision(Verdict):
    """The answer to a question about every n. It is true only if it is proved.

    Attributes:
        status: `proved`, `failed` or `undecided`.
        reason: What was shown, in words.
        start: For a recurrence that is proved, the least n from which it holds.
        counterexample: For what failed, the least n at which it does, if that was found.
    """

    status: str
    reason: str
    start: int | None = None
    counterexample: int | None = None

    @property
    def passed(self) -> bool:
        return self.status == "proved"

    @property
    def verdict(self) -> str:
        return f"{self.status.upper()}: {self.reason}"

    def __str__(self) -> str:
        return self.verdict


@dataclass(frozen=True, repr=False)
class Series(Shown):
    """The generating function G = Σ xⁿ·tᵏ of a set. What is not known is None.

    Attributes:
        title: What G counts.
        status: `proved`, `guessed` or `unknown`, of the equation and the recurrence.
        basis: What the status rests on, in words.
        equation: The minimal polynomial of G, in G, x, and t or t1, t2, ….
        closed_form: G in Python's syntax, if the equation has degree 1 or 2.
        recurrence: For a sequence, a recurrence; its `terms(count)` gives any number of terms.
        asymptotic: For a sequence, its `base`, `exponent` and `constant`, fitted to far terms.
        holds, same_as: The verdicts on these questions, if they were asked.
    """

    title: str
    status: str = "unknown"
    basis: str = ""
    equation: Expression | None = None
    closed_form: str | None = None
    recurrence: Recurrence | None = None
    asymptotic: Asymptotic | None = None
    holds: Decision | None = None
    same_as: Decision | None = None

    @property
    def equation_text(self) -> str | None:
        """The equation's polynomial in Python's syntax, by falling powers of G."""
        return None if self.equation is None else text(self.equation.parts[0])

    def to_json(self) -> str:
        """The text that `combi series --json` prints."""
        recurrence, holds, same_as = self.recurrence, self.holds, self.same_as
        document: dict[str, Any] = {
            "format": FORMAT,
            "title": self.title,
            "status": self.status,
            "basis": self.basis,
            "equation": self.equation_text,
            "closed_form": self.closed_form,
            "recurrence": recurrence
            and {"coefficients": recurrence.coefficients, "from": recurrence.start},
            "asymptotic": self.asymptotic and asdict(self.asymptotic),
            "holds": None if holds is None else _as_json(holds) | {"from": holds.start},
            "same_as": None if same_as is None else _as_json(same_as),
        }
        return json.dumps(document, indent=1) + "\n"

    def __str__(self) -> str:
        found = {
            "equation": self.equation_text and f"{self.equation_text} = 0",
            "closed form": self.closed_form and f"G = {self.closed_form}",
            "recurrence": self.recurrence,
            "asymptotics": self.asymptotic and f"{self.asymptotic} (fitted to far terms)",
        }
        lines = [self.title, f"{self.status}: {self.basis}"]
        lines += [f"  {name:<12} {value}" for name, value in found.items() if value]
        lines += [str(answer) for answer in (self.holds, self.same_as) if answer is not None]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Series, {self.status}: {self.title}>"


def _as_json(answer: Decision) -> dict[str, Any]:
    return {
        "status": answer.status,
        "reason": answer.reason,
        "counterexample": answer.counterexample,
    }
