"""A progress bar for terminals and notebooks."""

import warnings
from typing import Any


class Bar:
    """A bar that appears once there is something to count."""

    def __init__(self, unit: str, *, shown: bool) -> None:
        self._unit = unit
        self._shown = shown
        self._bar: Any = None

    def show(self, done: int, total: int) -> None:
        if not self._shown or total == 0:
            return
        if self._bar is None:
            with warnings.catch_warnings():
                # A notebook without widgets gets a bar of text, which needs no warning.
                warnings.simplefilter("ignore")
                from tqdm.auto import tqdm
            self._bar = tqdm(total=total, initial=done, unit=self._unit)
        self._bar.total = total
        self._bar.update(done - self._bar.n)

    def __enter__(self) -> "Bar":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()
