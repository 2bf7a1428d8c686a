"""What jitney raises and warns of."""

import inspect
import warnings
from collections.abc import Iterable

from jitney._public import public


@public
class JitneyError(Exception):
    """The base of all jitney's exceptions."""


@public
class InputError(JitneyError, ValueError):
    """Bad input or usage, for which the command line would exit with status 2 and the same message.

    `file`, `line`, `column` and `value` say where, as far as that is known. For a DataFrame, `file` is the
    argument's name, and `line` is the row, counted from 1.
    """

    def __init__(
        self,
        message: str,
        *,
        file: str | None = None,
        line: int | None = None,
        column: str | None = None,
        value: str | None = None,
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column
        self.value = value


@public
class UnknownIdError(InputError, LookupError):
    """There is no such node, vehicle or open booking."""


@public
class OnBoardError(InputError):
    """The riders are on board, so their request cannot be cancelled."""


@public
class StaleQuoteError(JitneyError):
    """The clock, the fleet or the traffic changed after the quote was made. Ask for a new one."""


@public
class FileError(JitneyError, OSError):
    """The system failed to read or write a file."""


@public
class JitneyWarning(UserWarning):
    """Something that may make results wrong, which the command line would print as a warning."""


def warn(messages: Iterable[str]) -> None:
    """Issues warnings that point at the first caller outside this package."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("jitney."):
        frame = frame.f_back
        level = level + 1
    for message in messages:
        warnings.warn(message, JitneyWarning, stacklevel=level)
