#!/usr/bin/env bash
# Simulates every sample of trips as its publisher wrote it, and checks that each row is accounted for.
set -euo pipefail

data=$SHARED/data
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

fail() {
    echo "demand: $*" >&2
    exit 1
}

# The number of lines of requests.csv that meet an awk condition.
count() {
    awk -F, "NR > 1 && ($1) { n++ } END { print n + 0 }" "$out/run/requests.csv"
}

# run ROWS REQUESTS FLAG...: the file's ROWS rows each get one result, and some are served.
run() {
    local rows=$1 requests=$2
    shift 2
    "$JITNEY" simulate --requests "$requests" --out "$out/run" --no-report "$@" >"$out/log" 2>&1 ||
        fail "$requests: $(cat "$out/log")"
    local served rejected ids
    served=$(count '$2 == "served"')
    rejected=$(count '$2 == "rejected" && $6 != ""')
    ids=$(count '!seen[$1]++')
    ((served + rejected == rows && ids == rows)) ||
        fail "$requests has $rows rows, but $ids ids: $served served and $rejected rejected"
    ((served > 0)) || fail "$requests: nothing was served"
    echo "${requests#"$data"/}: $rows rows, $served served, $(count '$6 == "off-network"') off-network"
}

rows() {
    echo $(($(grep -c '[^[:space:]]' "$1") - 1))
}

manhattan=(--network "$data/manhattan/network")
raw=$data/manhattan/trips/yellow_2016-03-10.csv
run 76780 "$raw" "${manhattan[@]}" --fleet 500
# Row by row: the time and the passengers are the record's, and a zero coordinate is off the network.
paste -d, "$raw" "$out/run/requests.csv" | awk -F, '
    NR > 1 {
        split(substr($2, 12), clock, ":")
        if ($20 != NR - 1 || $26 != clock[1] * 3600 + clock[2] * 60 + clock[3] || $29 != $4) wrong++
        if ($6 * $7 * $10 * $11 == 0 && $25 != "off-network") wrong++
    }
    END { exit wrong > 0 }' || fail "$raw was misread"

for trips in "$data"/trips/yellow_*.csv; do
    run "$(rows "$trips")" "$trips" "${manhattan[@]}" --fleet 50
done
run 2000 "$data/trips/yellow_2025-01.parquet" "${manhattan[@]}" --fleet 200 --zones "$data/trips/taxi_zone_centroids.csv"

for trips in "$data"/fleetpy/demand/*.csv; do
    run "$(rows "$trips")" "$trips" --network "$data/fleetpy/example_network" --fleet 10
    (($(count '$6 == "off-network"') == 0)) || fail "$trips names nodes that were not found"
done

mielec=$data/matsim/mielec
for plans in "$mielec"/plans_*.xml.gz; do
    for fleet in "$mielec"/vehicles-*.xml; do
        run "$(gzip -dc "$plans" | grep -c '<leg mode="drt"')" "$plans" --network "$mielec/network.xml" --vehicles "$fleet"
        (($(count '$6 == "off-network"') == 0)) || fail "$plans names links that were not found"
    done
done

cottbus=$data/matsim/cottbus
plans=$cottbus/cb-taxiplans.xml.gz
run "$(gzip -dc "$plans" | grep -c '<leg mode="taxi"')" "$plans" --network "$cottbus/network.xml.gz" --fleet 20
(($(count '$6 == "off-network"') == 0)) || fail "$plans has trips off the network"

# A sample of a long file fits under a cap on memory. The whole file does not, and the run says so.
awk 'BEGIN { print "time,origin,destination"; while (n++ < 9000000) print "28800,1,2" }' >"$out/long.csv"
capped() (
    ulimit -v 1500000
    "$JITNEY" simulate --network "$mielec/network.xml" --requests "$out/long.csv" --fleet 1 --threads 1 \
        --out "$out/run" --no-report "$@" >"$out/log" 2>&1
)
capped --sample 10 || fail "the sample did not fit: $(cat "$out/log")"
capped && status=0 || status=$?
((status == 1)) && grep -q 'does not fit in the memory' "$out/log" || fail "exit status $status: $(cat "$out/log")"
(($(count 1) == 10)) || fail "the failed run did not leave the sample's ten results"
echo "9,000,000 rows: a sample fits in memory"
