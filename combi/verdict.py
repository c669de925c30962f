"""What every check, proof, verification and comparison gives back."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from generators.values import Shown


class Verdict(ABC, Shown):
    """An outcome. `passed` says whether all that was asked holds, and so does its truth value."""

    if TYPE_CHECKING:  # A subclass has it as a property or as a field.

        @property
        def passed(self) -> bool: ...

    @property
    @abstractmethod
    def verdict(self) -> str:
        """The outcome in one line."""

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<{self.verdict}>"
