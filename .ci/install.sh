#!/usr/bin/env bash
# Installs the last commit in each way that a user can, outside the checkout, and runs the demo with each.
# Every way compiles jitney's crates again, so this is too slow for .ci/run. Run it before a release.
set -euo pipefail
cd "$(dirname "$0")/.."

url=file://$PWD
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target/install}")
export CARGO_TARGET_DIR
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
git clone --quiet "$url" source

# Cargo can mistake jitney's crates from another source for ones that it has built already.
forget_builds() {
    (cd source && cargo clean --quiet --release -p jitney -p jitney-io -p jitney-report -p jitney-server -p jitney-cli -p jitney-python)
}

# Runs the command that was installed under a folder.
try() {
    "$1/bin/jitney" demo --out "$1/demo" >"$1/log" 2>&1 || { cat "$1/log" >&2; return 1; }
    test -s "$1/demo/report.html"
    cmp git/demo/stops.csv "$1/demo/stops.csv"
    echo "$1: the demo ran (at $SECONDS s)"
}

try_python() {
    python3 -m venv "$1"
    "$1/bin/pip" install --quiet --disable-pip-version-check "$2"
    JITNEY=$work/$1/bin/jitney "$1/bin/python" source/compatibility/programs/package.py
    try "$1"
}

forget_builds
cargo install --quiet --locked --git "$url" --root git jitney-cli
try git

rm -rf "$CARGO_TARGET_DIR/package"
(cd source && cargo package --quiet --locked --no-verify)
mkdir unpacked
patches=()
for crate in "$CARGO_TARGET_DIR"/package/*.crate; do
    tar -xzmf "$crate" -C unpacked
    folder=$(basename "$crate" .crate)
    [[ $folder == jitney-cli-* ]] || patches+=(--config "patch.crates-io.${folder%-*}.path='$work/unpacked/$folder'")
done
cargo install --quiet --path unpacked/jitney-cli-* --root crates "${patches[@]}"
try crates

forget_builds
try_python pip-git "git+$url"

# This makes the source distribution, and then the wheel from that, as pip does when it installs one.
python3 -m venv tools
tools/bin/pip install --quiet --disable-pip-version-check build
forget_builds
tools/bin/python -m build --outdir dist source >build.log 2>&1 || { cat build.log >&2; exit 1; }
try_python wheel dist/*.whl
