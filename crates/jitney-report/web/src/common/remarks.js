// A run's warnings and notes, folded away on the screen and open on paper.

import { byId, fill, h } from "#web/common/dom.js";
import { counted } from "#web/common/format.js";

const MOST_REMARKS = 200;

/**
 * @param {string[]} warnings
 * @param {string[]} notes
 */
export function showRemarks(warnings, notes) {
  const remarks = [...warnings, ...notes];
  if (remarks.length === 0) return;
  const list = h("ul", {}, ...remarks.slice(0, MOST_REMARKS).map((remark) => h("li", {}, remark)));
  const counts = [
    warnings.length > 0 && counted(warnings.length, "warning"),
    notes.length > 0 && counted(notes.length, "note"),
  ];
  const label = h("summary", {}, `${counts.filter(Boolean).join(" and ")} on this run`);
  const details = h("details", { class: warnings.length > 0 ? "notice" : "hint" }, label, list);
  addEventListener("beforeprint", () => (details.open ||= warnings.length > 0));
  fill(byId("notes"), details);
}
