"""A refusal in IPython: one line, after the traceback of any user's code that caused it."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from types import TracebackType
from typing import Any

_NOT_USERS = {"combi", "bijections", "generators", "IPython", *sys.stdlib_module_names}


def _is_users(step: TracebackType) -> bool:
    frame = step.tb_frame
    folders, scope = Path(frame.f_code.co_filename).parts, frame.f_globals
    if "site-packages" in folders or "dist-packages" in folders:
        return False
    # Compiled extensions and generated code have frames too, but no module that was run.
    return "__spec__" in scope and str(scope.get("__name__")).split(".")[0] not in _NOT_USERS


def _users_steps(error: BaseException) -> Iterator[TracebackType]:
    step = error.__traceback__
    while step:
        if _is_users(step):
            yield step
        step = step.tb_next


def _causes(error: BaseException) -> Iterator[BaseException]:
    seen = [error]
    while (cause := seen[-1].__cause__ or seen[-1].__context__) and cause not in seen:
        seen.append(cause)
        yield cause


def _with_cells_named(text: str, cell: Path, shell: Any) -> str:
    """A kernel keeps each cell in a file whose name is a number, which a user has never seen."""

    def named(file: re.Match[str]) -> str:
        label = shell.compile.format_code_name(str(cell.with_name(file[0])))
        return " ".join(label) if label else file[0]

    return re.sub(r"(?<![\w/\\])[0-9]+\.py\b", named, text)


def refusal_lines(refusal: Exception, shell: Any) -> list[str]:
    """What IPython prints in place of the traceback of an `InputError` or a `RunError`."""
    line, steps = str(refusal), list(_users_steps(refusal))
    if steps:
        code = steps[-1].tb_frame.f_code
        if code.co_name != "<module>":
            line += (
                f" ({Path(code.co_filename).name}, line {steps[-1].tb_lineno}, in {code.co_name})"
            )
        line = _with_cells_named(line, Path(steps[0].tb_frame.f_code.co_filename), shell)
    kind = next(k for k in type(refusal).__mro__ if k.__name__ in ("InputError", "RunError"))
    lines = [f"\x1b[31m{kind.__name__}\x1b[0m: {line}"]
    for cause in _causes(refusal):
        # Numba's refusals are told in the message, even those that pass through a user's code.
        if not type(cause).__module__.startswith("numba.") and (
            step := next(_users_steps(cause), None)
        ):
            own = shell.InteractiveTB.structured_traceback(type(cause), cause, step, tb_offset=0)
            return [*own, *lines]
    return lines
