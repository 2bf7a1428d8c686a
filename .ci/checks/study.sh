#!/usr/bin/env bash
# Makes a planner's whole study on three real maps, and plans an instance of each benchmark format.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Runs a command, and shows what it printed only if it fails.
quietly() {
    "$@" >log 2>&1 || { cat log >&2; return 1; }
}

figure() {
    python3 -c 'import json, sys; print(json.load(open(sys.argv[1] + "/summary.json"))[sys.argv[2]])' "$@"
}

# The fleet that is found must still serve within three points of the target on a day that it has not seen.
for map in baltimore.osm.pbf krems.osm.gz liechtenstein.osm.pbf; do
    network=(--network "$SHARED/data/osm/$map")
    quietly "$JITNEY" demand "${network[@]}" --trips 800 --out trips.csv
    quietly "$JITNEY" size "${network[@]}" --requests trips.csv --target 95% --out study
    fleet=$(figure study fleet)
    quietly "$JITNEY" demand "${network[@]}" --trips 800 --seed 11 --out trips.csv
    quietly "$JITNEY" simulate "${network[@]}" --requests trips.csv --fleet "$fleet" --seed 11 --preset recommended --out run
    share=$(figure run served_share)
    echo "$map: a fleet of $fleet serves $share of another day"
    awk "BEGIN { exit !($share >= 0.92) }"
done

benchmarks=$SHARED/data/benchmarks
for instance in cordeau-2006/b4-40 cordeau-laporte-2003/pr01 li-lim-100/lr101 sartori-n100/bar-n100-1; do
    quietly "$JITNEY" plan --instance "$benchmarks/$instance.txt" --iterations 1000 --out solved
    echo -n "$instance: "
    python3 "$benchmarks/check.py" "$benchmarks/$instance.txt" solved/solution.txt
done
