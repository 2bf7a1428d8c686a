// What the parts of the report's panel have in common.

/**
 * @typedef {import("#web/data/day.js").Request | import("#web/data/day.js").Vehicle} Subject
 *
 * @typedef {object} Chooser What a subject's details need from the explorer that shows them.
 * @property {import("#web/data/day.js").Day} day
 * @property {import("#web/report/player.js").Player} player
 * @property {(subject: Subject) => void} choose
 */

export {};
