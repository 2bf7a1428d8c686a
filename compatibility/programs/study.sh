#!/usr/bin/env bash
# A planner's script on the command in JITNEY: stops, areas, shifts, weekly traffic, costs, plans, demand and sizing.
#
# A two-way street passes a to e. Its ends, a to b and d to e, are 300 m and 60 s long, and the two parts between them
# 1,000 m and 100 s. From Monday to Friday, b to c takes 200 s. A van stands at a, and every stop takes 30 s.
# 10 March 2025 is a Monday, and 08:00 is 28,800.
set -euo pipefail

jitney=$(realpath "$JITNEY")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# expect VALUE FILE NAME: the cells of that column on one line, or that field of a JSON file.
expect() {
    python3 - "$@" <<'END'
import csv, json, sys

wanted, path, name = sys.argv[1:]
with open(path, newline="") as file:
    cells = [json.load(file)[name]] if path.endswith(".json") else [row[name] for row in csv.DictReader(file)]
found = ",".join(f"{cell:g}" if isinstance(cell, float) else str(cell).removesuffix(".000000") for cell in cells)
if found != wanted:
    sys.exit(f"study.sh: expected {wanted} in {name} of {path}, but found {found}")
END
}

run() {
    "$jitney" "$@" >log 2>&1 || { cat log >&2; exit 1; }
}

mkdir street
printf '%s\n' id,x,y a,0,0 b,300,0 c,1300,0 d,2300,0 e,2600,0 >street/nodes.csv
printf '%s\n' from,to,length_m,travel_time_s a,b,300,60 b,a,300,60 b,c,1000,100 c,b,1000,100 \
    c,d,1000,100 d,c,1000,100 d,e,300,60 e,d,300,60 >street/edges.csv
printf '%s\n' from,to,time,travel_time_s,days b,c,0,200,mon-fri >street/traffic.csv
printf '%s\n' id,node,capacity van,a,4 >van.csv
printf '%s\n' vehicle,start,end,break_earliest,break_latest,break_duration van,07:00,09:00,08:30,08:40,10m >shifts.csv
printf '%s\n' id,node west,b east,d >stops.csv
printf '%s\n' id,time,origin,destination ann,08:00,a,e bob,08:00,c,e >requests.csv
run import street --out network
monday=(--network network --first-day 2025-03-10)

# Ann walks 300 s to b and boards at 29,100. She is at d after 30 + 200 + 100 s. Bob has no stop within 400 m.
# The van's two hours cost 60, and its 2.3 km cost 4.6.
run simulate "${monday[@]}" --requests requests.csv --vehicles van.csv --shifts shifts.csv --stops stops.csv \
    --walk-speed 1 --cost-per-hour 30 --cost-per-km 2 --out monday
expect ,no-stop monday/requests.csv reason
expect west, monday/requests.csv pickup_stop
expect 300, monday/requests.csv walk_to_s
expect 29100, monday/requests.csv told_pickup
expect 29430, monday/requests.csv dropoff_time
expect 30600 monday/breaks.csv start
expect 64.6 monday/summary.json cost

# The same run on a Saturday is 100 s faster.
run simulate --settings monday/summary.json --first-day 2025-03-15 --out saturday
expect 29330, saturday/requests.csv dropoff_time

# Only Bob is within the area. The van reaches him after 60 + 200 s.
echo '{"type": "Polygon", "coordinates": [[[1000, -50], [3000, -50], [3000, 50], [1000, 50], [1000, -50]]]}' >east.geojson
run simulate "${monday[@]}" --requests requests.csv --vehicles van.csv --area east.geojson --preset recommended --out east
expect outside-area, east/requests.csv reason
expect ,29060 east/requests.csv pickup_time

# Cat must be at e by 09:00, or 32,400, and a trip may take 10 minutes. So she boards at 31,800, and is there
# 30 + 100 + 60 s later. The van that has driven Ann can take her too.
printf '%s\n' id,node,capacity van,a,4 spare,c,4 >vans.csv
printf '%s\n' id,time,origin,destination,arrive_by ann,08:00,a,e, cat,06:00,c,e,09:00 >bookings.csv
run plan "${monday[@]}" --requests bookings.csv --vehicles vans.csv --max-trip-time 10m --fewest-vehicles \
    --iterations 200 --out plan
expect van,van plan/requests.csv vehicle
expect 28800,31800 plan/requests.csv pickup_time
expect 29250,31990 plan/requests.csv dropoff_time
test -s plan/run_sheets.html

# A whole number of trips comes out exactly.
printf '%s\n' id,node West,a East,e >zones.csv
printf '%s\n' origin,destination,trips,hour West,East,2,7 East,West,1,17 >flows.csv
run demand --network network --flows flows.csv --zones zones.csv --out assumed.csv
expect a,a,e assumed.csv origin
expect East,East,West assumed.csv destination_zone

# Three parties fill a van each, and none waits for one to come back.
printf '%s\n' id,time,origin,destination,passengers {1,2,3},08:00,a,e,4 >parties.csv
run size "${monday[@]}" --requests parties.csv --max-wait 1m --target 100% --out size
expect 3 size/summary.json fleet
