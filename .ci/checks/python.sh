#!/usr/bin/env bash
# Installs the Python package into a fresh environment outside the checkout, and checks it there.
# With every interface at hand, it also checks their compatibility, which needs the pages of `cargo doc --no-deps`.
set -euo pipefail

root=$PWD
CARGO_TARGET_DIR=$(realpath "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python3 -m venv "$work/venv"
export PATH="$work/venv/bin:$PATH"
export PYTHONDONTWRITEBYTECODE=1 RUFF_NO_CACHE=true MYPY_CACHE_DIR="$work/mypy"

# This builds in target/release, where only the bindings are still to be compiled.
pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$work" .
wheel=$(echo "$work"/jitney-*-cp310-abi3-*.whl)
pip install --quiet --disable-pip-version-check --no-compile "$wheel[dev]"
unset PYTHONDONTWRITEBYTECODE
export PYTHONPYCACHEPREFIX="$work/bytecode"

ruff check python bench compatibility .ci
ruff format --check python bench compatibility .ci
mypy python/jitney python/examples bench compatibility .ci/licences.py

cd "$work"
python -m mypy.stubtest --mypy-config-file "$root/pyproject.toml" jitney
pytest --quiet -p no:cacheprovider "$root/python/tests"

python "$root/compatibility/check.py"
python "$root/compatibility/programs/package.py"
python "$root/compatibility/programs/policy.py"
python "$root/compatibility/programs/client.py"
python "$root/compatibility/programs/desk_client.py"
bash "$root/compatibility/programs/command.sh"
bash "$root/compatibility/programs/study.sh"

jitney demo --trips 1000 --fleet 20 --no-report >/dev/null
python "$root/python/examples/fleet_size.py" jitney-demo/inputs/{network,requests.csv} 2>study.log ||
    { cat study.log >&2; exit 1; }
test -s fleet-size/fleet-size.png
# A run that fails is only a warning in a sweep.
for example in rebalance_by_zones batch_assignment rollout; do
    python -W error::UserWarning "$root/python/examples/$example.py" jitney-demo/inputs/{network,requests.csv} 12
done

python "$root/python/examples/benchmark.py" "$JITNEY" "$SHARED"/data/haikou/{network,requests-40k.csv,vehicles-300.csv}
python "$root/python/examples/benchmark_policy.py" jitney-demo/inputs/{network,requests.csv,vehicles.csv}
