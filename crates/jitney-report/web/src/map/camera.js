// Moves a viewport, at once or smoothly, and says when it moves and when it comes to rest.

const ANIMATION_MS = 250;
const REDUCED_MOTION = matchMedia("(prefers-reduced-motion: reduce)");

export class Camera {
  /** @type {Set<{ frame: number }>} Several can run at once, so that quick key presses add up. */
  #animations = new Set();
  /** Called at each step of a move, so it must be cheap. */
  onMove = () => {};
  onRest = () => {};

  /** @param {import("#web/map/viewport.js").Viewport} viewport */
  constructor(viewport) {
    this.viewport = viewport;
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  panSmoothly(right, down, milliseconds = ANIMATION_MS) {
    this.#animate((share) => this.viewport.panBy(right * share, down * share), milliseconds);
  }

  /** @param {number} levels */
  zoomSmoothly(levels, pixel = this.viewport.middle) {
    this.#animate((share) => this.viewport.zoomBy(levels * share, pixel), ANIMATION_MS);
  }

  /** Ends the animations where they are. */
  stop() {
    if (this.#animations.size === 0) return;
    for (const { frame } of this.#animations) cancelAnimationFrame(frame);
    this.#animations.clear();
    this.onRest();
  }

  /**
   * @param {(share: number) => void} step Makes this share of the move. The shares add up to one.
   * @param {number} milliseconds
   */
  #animate(step, milliseconds) {
    const started = performance.now();
    const animation = { frame: 0 };
    let done = 0;
    const advance = () => {
      const elapsed = REDUCED_MOTION.matches ? 1 : Math.min(1, (performance.now() - started) / milliseconds);
      const eased = 1 - (1 - elapsed) ** 2;
      step(eased - done);
      done = eased;
      this.onMove();
      if (elapsed < 1) {
        animation.frame = requestAnimationFrame(advance);
        return;
      }
      this.#animations.delete(animation);
      if (this.#animations.size === 0) this.onRest();
    };
    this.#animations.add(animation);
    animation.frame = requestAnimationFrame(advance);
  }
}
