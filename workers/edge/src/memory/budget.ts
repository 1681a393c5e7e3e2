import type { Clock } from "../context.ts";

/** A token bucket: `burst` at once, and `perSecond` in the long run. */
export class Budget {
  readonly #burst: number;
  readonly #perSecond: number;
  readonly #now: Clock;
  #left: number;
  #countedAt = 0;

  constructor({ burst, perSecond }: { burst: number; perSecond: number }, now: Clock) {
    this.#burst = burst;
    this.#perSecond = perSecond;
    this.#now = now;
    this.#left = burst;
  }

  /** Takes one token, unless that would leave fewer than `reserve`. */
  spend(reserve = 0): boolean {
    const now = this.#now();
    const earned = (Math.max(0, now - this.#countedAt) / 1000) * this.#perSecond;
    this.#left = Math.min(this.#burst, this.#left + earned);
    this.#countedAt = now;
    if (this.#left < reserve + 1) return false;
    this.#left--;
    return true;
  }

  refund(): void {
    this.#left++;
  }
}
