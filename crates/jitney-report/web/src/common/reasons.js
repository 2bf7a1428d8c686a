// The reasons of requests.csv, in a planner's words.

/** @type {Record<string, [name: string, meaning: string]>} */
const REASONS = {
  "no-vehicle": [
    "No vehicle in time",
    "No vehicle could serve it within its limits and still keep its other promises.",
  ],
  "off-network": ["Off the network", "Its origin or its destination is not on the road network."],
  unreachable: ["No road leads there", "No road leads from its origin to its destination."],
  invalid: [
    "Invalid request",
    "It has no passengers, or its times contradict each other or are out of range.",
  ],
  "too-many-passengers": ["Too many passengers", "No vehicle in the fleet is large enough."],
  "impossible-deadline": ["Impossible deadline", "Even a direct ride would have been too slow."],
  "outside-area": ["Outside the area", "No area of the service holds both its origin and its destination."],
  "no-stop": ["No stop near", "Its origin or its destination has no stop within a walk."],
  walkable: ["Walkable", "Only one stop is within a walk, the same at both ends."],
  stranded: ["Stranded", "Its vehicle left the fleet, and no other had a place for it."],
  "no-show": ["No-show", "The riders were not at the pickup."],
};

/** @param {string} reason */
export function explain(reason) {
  const [name, meaning] = Object.hasOwn(REASONS, reason) ? REASONS[reason] : [reason, ""];
  return { name, meaning };
}
