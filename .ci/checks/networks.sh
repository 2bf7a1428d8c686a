#!/usr/bin/env bash
# Imports and simulates every sample network, and holds imported Baltimore to an independent checker.
set -euo pipefail

data=$SHARED/data
referee=$SHARED/referee/referee
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "networks: $*" >&2
    exit 1
}

jitney() {
    "$JITNEY" "$@" >"$work/log" 2>&1 || fail "jitney $*: $(cat "$work/log")"
}

# requests NETWORK COUNT: trips between random nodes, five seconds apart from 07:30 on.
requests() {
    python3 "$data/make_queries.py" "$1" "$2" 1 |
        awk -F, 'NR == 1 { print "id,time,origin,destination"; next } { print NR "," 27000 + 5 * NR "," $1 "," $2 }' \
            >"$work/requests.csv"
}

# sample SOURCE FLAG...: the import serves trips, and makes the same stops as its source does.
sample() {
    local source=$1 day=(--requests "$work/requests.csv" --fleet 30 --no-report)
    shift
    jitney import "$source" "$@" --out "$work/network"
    requests "$work/network" 200
    jitney simulate --network "$work/network" "${day[@]}" --out "$work/imported"
    jitney simulate --network "$source" "$@" "${day[@]}" --out "$work/direct"
    cmp "$work/imported/stops.csv" "$work/direct/stops.csv" || fail "$source differs from its import"
    local served
    served=$(grep -c ',served,' "$work/imported/requests.csv") || fail "$source: nothing was served"
    echo "${source#"$data"/}: $(($(wc -l <"$work/network/nodes.csv") - 1)) nodes, $served of 200 served"
}

for extract in "$data"/osm/*.osm.*; do
    sample "$extract"
done
sample "$data/fleetpy/example_network" --rush-hour
sample "$data/matsim/mielec/network.xml"
sample "$data/matsim/equil/network.xml" --speeds "$data/matsim/equil/networkChangeEvents.xml"
sample "$data/haikou/network"
sample "$data/manhattan/network"

for source in "$data"/sumo/*.net.xml* "$data"/graphml/*.graphml; do
    sample "$source"
    python3 "$data/make_queries.py" "$work/network" 300 3 >"$work/queries.csv"
    "$JITNEY" route --network "$source" --queries "$work/queries.csv" >"$work/answers.csv" 2>"$work/log" ||
        fail "route: $(cat "$work/log")"
    "$referee" route --network "$work/network" --queries "$work/answers.csv"
done

# Against OSRM's times, the median ratio is from 0.9 to 1.1, and nine pairs in ten are within 20%.
for times in "$data"/osm/osrm-times/*.csv; do
    map=$(basename "$times" .csv)
    "$JITNEY" route --network "$data/osm/$map".osm.* --queries "$times" 2>"$work/log" | cut -d, -f4 |
        paste -d, "$times" - | awk -F, 'NR > 1 { print $5 == "" ? 99 : ($5 - $3) / $4 }' | sort -g |
        awk -v map="$map" '{ ratio[NR] = $1; near += $1 >= 0.8 && $1 <= 1.2 }
            END {
                median = ratio[int(NR / 2)]
                print map ": a median ratio of " median " to OSRM, and " near " of " NR " within 20%"
                exit !(median >= 0.9 && median <= 1.1 && near >= 0.9 * NR)
            }' || fail "$map is too far from OSRM: $(cat "$work/log")"
done

# refereed FLAG...: imports Baltimore with these flags, and has a day and its routes checked.
refereed() {
    local city=$work/baltimore
    jitney import "$data/osm/baltimore.osm.pbf" "$@" --out "$city"
    grep -q 'Turn restrictions obeyed' "$work/log" || fail "Baltimore lost its turn restrictions"
    cp "$work/log" "$work/import.log"
    requests "$city" 300
    local day=(--network "$city" --requests "$work/requests.csv" --out "$work/day")
    jitney simulate "${day[@]}" --fleet 30 --tracks --no-report
    "$referee" simulate "${day[@]}" --vehicles "$work/day/vehicles.csv" --sample 10

    python3 "$data/make_queries.py" "$city" 500 2 >"$work/queries.csv"
    "$JITNEY" route --network "$city" --queries "$work/queries.csv" >"$work/answers.csv" 2>"$work/log" ||
        fail "route: $(cat "$work/log")"
    (($(grep -c '[0-9]$' "$work/answers.csv") > 400)) || fail "most of Baltimore has no path"
    "$referee" route --network "$city" --queries "$work/answers.csv"
}

echo "Baltimore, with no traffic:"
refereed

# Made-up speeds of each layout, on edges of the import above.
awk -F, 'NR == 1 { print "hour,osm_start_node_id,osm_end_node_id,speed_mph_mean" }
    $5 == "primary" && !/~/ { for (hour = 6; hour < 10; hour++) print hour "," $1 "," $2 "," 5 + (NR * hour) % 30 }' \
    "$work/baltimore/edges.csv" >"$work/hourly.csv"
awk -F, '$5 == "secondary" && !/~/ { print $1 "," $2 "," NR % 200 / 4 }' "$work/baltimore/edges.csv" >"$work/am.csv"
awk -F, '{ print $1 "," $2 ",45" }' "$work/am.csv" >"$work/later.csv"
printf 'hour,road_class,factor\n7,tertiary,1.4\n8,tertiary,2\n' >"$work/factors.csv"
echo "Baltimore, with speeds:"
refereed --speeds "$work/hourly.csv" --speeds "$work/am.csv@08:00" --speeds "$work/later.csv@09:00" \
    --speeds "$work/factors.csv" --rush-hour
(($(grep -c '(100.0%) matched' "$work/import.log") == 4)) || fail "speeds did not match: $(cat "$work/import.log")"

echo "A truncated extract:"
cp -r "$work/baltimore" "$work/before"
head -c 400000 "$data/osm/baltimore.osm.pbf" >"$work/cut.osm.pbf"
status=0
"$JITNEY" import "$work/cut.osm.pbf" --out "$work/baltimore" || status=$?
((status == 2)) || fail "a truncated extract gave status $status"
diff -r "$work/before" "$work/baltimore" || fail "a failed import changed the earlier one"
