// Numbers with their units. A no-break space keeps the two together.

const SPACE = "\u00a0";
const DAY = 86400;

/**
 * @param {number} value
 * @param {number} decimals
 */
export function number(value, decimals = 0) {
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/**
 * To three significant digits, or to the unit if that is finer.
 * @param {number} value
 */
export function brief(value) {
  return Math.abs(value) >= 100 ? number(value) : value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${number(count)}${SPACE}${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Never 0% or 100% unless it is exactly that.
 * @param {number} share
 */
export function percent(share) {
  if (share === 0 || share === 1) return `${share * 100}%`;
  return share < 0.0005 ? "<0.1%" : `${number(Math.min(share * 100, 99.9), 1)}%`;
}

/**
 * An amount in the user's own currency, which is not known.
 * @param {number} amount
 */
export function money(amount) {
  return number(amount, amount < 1000 ? 2 : 0);
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.round(Math.abs(seconds));
  const hours = Math.floor(whole / 3600);
  const minutes = Math.floor(whole / 60) % 60;
  const parts = [
    hours && `${hours} h`,
    minutes && `${minutes} min`,
    !hours && whole % 60 && `${whole % 60} s`,
  ];
  return (parts.filter(Boolean).join(" ") || "0 s").replaceAll(" ", SPACE);
}

/** @param {number} microseconds */
export function computingTime(microseconds) {
  if (microseconds < 1e3) return `${brief(microseconds)}${SPACE}µs`;
  return microseconds < 1e6
    ? `${brief(microseconds / 1e3)}${SPACE}ms`
    : `${brief(microseconds / 1e6)}${SPACE}s`;
}

/** @param {number} metres */
export function distance(metres) {
  return metres < 1000 ? `${number(metres)}${SPACE}m` : `${brief(metres / 1000)}${SPACE}km`;
}

/**
 * The time of day, with the day's number from the second day on.
 * @param {number} time Seconds from midnight of the first day.
 */
export function clock(time, withSeconds = false) {
  const whole = Math.max(0, Math.floor(time));
  const parts = [
    Math.floor(whole / 3600) % 24,
    Math.floor(whole / 60) % 60,
    ...(withSeconds ? [whole % 60] : []),
  ];
  const day = whole >= DAY ? `day${SPACE}${number(Math.floor(whole / DAY) + 1)}, ` : "";
  return day + parts.map((part) => String(part).padStart(2, "0")).join(":");
}

/** @param {number} time */
export function exactClock(time) {
  return clock(Math.round(time), true);
}

/** @param {string[]} items */
export function listed(items) {
  return new Intl.ListFormat("en-GB").format(items);
}
