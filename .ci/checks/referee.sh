#!/usr/bin/env bash
# Holds jitney to an independent checker, which uses plain Dijkstra and brute force, on two real road networks.
set -euo pipefail

referee=$SHARED/referee/referee
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Runs a command, and shows what it printed only if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2; return 1; }
}

# slice CITY REQUESTS_FILE COUNT VEHICLES_FILE COUNT: sets `day` to the flags for the first rows of each file.
slice() {
    head -n "$(($3 + 1))" "$SHARED/data/$1/$2" >"$work/requests.csv"
    head -n "$(($5 + 1))" "$SHARED/data/$1/$4" >"$work/vehicles.csv"
    day=(--network "$SHARED/data/$1/network" --requests "$work/requests.csv" --vehicles "$work/vehicles.csv"
        --out "$work/out")
}

check_days() {
    local rules
    for rules in "--preset default" "--preset paper" "--rebalance"; do
        read -ra flags <<<"$rules"
        quietly "$JITNEY" simulate "${day[@]}" "${flags[@]}" --tracks --no-report
        printf '%s %s: ' "$1" "$rules"
        "$referee" simulate "${day[@]}" "${flags[@]}" --sample 20
    done
}

# Rides booked ahead, under the rules for them in several combinations, and then improved and planned.
check_bookings() {
    local rules
    python3 "$SHARED/data/make_day.py" booked "$work/booked" >/dev/null
    head -n 1501 "$work/booked/requests.csv" >"$work/requests.csv"
    head -n 251 "$work/booked/vehicles.csv" >"$work/vehicles.csv"
    day=(--network "$SHARED/data/manhattan/network" --requests "$work/requests.csv" --vehicles "$work/vehicles.csv"
        --out "$work/out")
    for rules in "--shared-dwell --pickup-window 2m" "--arrive-early 0 --divert never" \
        "--shared-dwell --arrive-early none --divert never --pickup-window 0"; do
        read -ra flags <<<"$rules"
        quietly "$JITNEY" simulate "${day[@]}" "${flags[@]}" --tracks --no-report
        printf 'booked %s: ' "$rules"
        "$referee" simulate "${day[@]}" "${flags[@]}" --sample 15
    done
    quietly "$JITNEY" simulate "${day[@]}" --preset recommended --tracks --no-report
    printf 'booked --preset recommended: '
    "$referee" simulate "${day[@]}" --shared-dwell --pickup-window 5m --sample 0
    quietly "$JITNEY" plan "${day[@]}" --iterations 500 --tracks --no-report
    printf 'booked, planned: '
    "$referee" plan "${day[@]}"
}

check_routes() {
    local network=$SHARED/data/$1/network
    python3 "$SHARED/data/make_queries.py" "$network" 300 1 >"$work/queries.csv"
    "$JITNEY" route --network "$network" --queries "$work/queries.csv" >"$work/answers.csv"
    test "$(wc -l <"$work/answers.csv")" -eq 301
    printf '%s routes: ' "$1"
    "$referee" route --network "$network" --queries "$work/answers.csv"
}

check_operators() {
    local algorithm prune
    for algorithm in linear quadratic cubic; do
        for prune in on off; do
            quietly "$JITNEY" simulate "${day[@]}" --preset "$1" --algorithm $algorithm --prune $prune --no-report
            cp "$work/out/stops.csv" "$work/$algorithm-$prune.csv"
            cmp "$work/linear-on.csv" "$work/$algorithm-$prune.csv"
        done
    done
    test "$(wc -l <"$work/linear-on.csv")" -gt 1
    echo "haikou --preset $1: all six operators make the same stops"
}

slice haikou requests-40k.csv 3000 vehicles-300.csv 300
check_days haikou
check_routes haikou

slice manhattan requests.csv 6000 vehicles-2000.csv 1000
check_days manhattan
check_routes manhattan
check_bookings

slice haikou requests-40k.csv 300 vehicles-300.csv 20
check_operators default
check_operators paper
