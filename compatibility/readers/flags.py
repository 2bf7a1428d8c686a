"""Commands and flags, from `--help`."""

import re
from collections.abc import Iterator
from pathlib import Path

from readers.build import run

# A description that is wrapped, or that has a line of its own, is indented further.
_ENTRY = re.compile(r"^ {2,6}(?=[-<\[])", re.MULTILINE)
_HEAD = re.compile(r"(?:(-\w), )?(--[\w-]+)? ?(\[?<\S+>\]?(?:\.\.\.)?)?")


def read(folder: Path) -> Iterator[str]:
    page = run(folder, "--help")
    yield from _command("jitney", page)
    listed = page.split("Commands:\n")[1].split("\n\n")[0]
    for name in re.findall(r"^  (\w\S*)", listed, re.MULTILINE):
        if name != "help":
            yield from _command(f"jitney {name}", run(folder, f"{name} --help"))


def _command(command: str, page: str) -> Iterator[str]:
    usage, _, rest = page.split("Usage: ")[1].partition("\n\n")
    yield f"{command}: usage {' '.join(usage.split())}"
    for section in re.split(r"^\S.*\n?", rest.split("\nExample")[0], flags=re.MULTILINE):
        for entry in _ENTRY.split(section)[1:]:
            yield from _flag(command, " ".join(entry.split()))


def _flag(command: str, entry: str) -> Iterator[str]:
    head = _HEAD.match(entry)
    assert head, entry
    short, long, value = head.groups()
    name = f"{command} {long or value}"
    choices = re.findall(r"\[possible values: (.*?)\]", entry)
    if value and (listed := re.fullmatch(r"\[?<([a-z|.-]+)>\]?", value)):
        choices.append(listed[1])
        value = value.replace(listed[1], "CHOICE")
    yield f"{name} {value}" if long and value else name
    if short:
        yield f"{name}: short {short}"
    if "may be repeated" in entry:
        yield f"{name}: may be repeated"
    for choice in re.findall(r"[\w.-]+", " ".join(choices)):
        yield f"{name}: choice {choice}"
    for defaults in re.findall(r"\[(default: .*?)\]", entry):
        for default in defaults.split("; "):
            yield f"{name}: {default.replace(':', '', 1)}"
