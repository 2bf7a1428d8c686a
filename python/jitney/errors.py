"""What jitney raises and warns of."""


class JitneyError(Exception):
    """The base of all jitney's exceptions."""


class InputError(JitneyError, ValueError):
    """Bad input or usage, for which the command line would exit with status 2 and the same message.

    `file`, `line`, `column` and `value` say where, as far as that is known. For a DataFrame, `file` is the
    argument's name, and `line` is the row, counted from 1.
    """

    def __init__(
        self,
        message: str,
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


class UnknownIdError(InputError, LookupError):
    """There is no such node, vehicle or open booking."""


class OnBoardError(InputError):
    """The riders are on board, so their request cannot be cancelled."""


class StaleQuoteError(JitneyError):
    """The clock, the fleet or the traffic changed after the quote was made. Ask for a new one."""


class FileError(JitneyError, OSError):
    """The system failed to read or write a file."""


class JitneyWarning(UserWarning):
    """Something that may make results wrong, which the command line would print as a warning."""
