"""Fails if a Rust dependency cannot be used under a permissive licence: python3 .ci/licences.py"""

import json
import re
import subprocess
import sys

PERMISSIVE = {
    "Apache-2.0",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "bzip2-1.0.6",
    "CC0-1.0",
    "ISC",
    "MIT",
    "MIT-0",
    "Unicode-3.0",
    "Zlib",
}


def is_permissive(licence: str) -> bool:
    """Reads an SPDX expression. Older crates write a slash for OR, and an exception only grants more."""
    while inner := re.search(r"\(([^()]*)\)", licence):
        licence = licence.replace(inner[0], "MIT" if is_permissive(inner[1]) else "other")
    choices = re.split(r" OR |/", licence)
    return any(
        all(part.split(" WITH ")[0].strip() in PERMISSIVE for part in choice.split(" AND "))
        for choice in choices
    )


def main() -> int:
    command = ["cargo", "metadata", "--quiet", "--locked", "--format-version", "1"]
    crates = json.loads(subprocess.check_output(command))["packages"]
    refused = [crate for crate in crates if not is_permissive(crate["license"] or "")]
    for crate in refused:
        print(f"{crate['name']} {crate['version']}: {crate['license']}", file=sys.stderr)
    print(f"{len(crates) - len(refused)} of {len(crates)} crates have a permissive licence")
    return 1 if refused else 0


if __name__ == "__main__":
    sys.exit(main())
