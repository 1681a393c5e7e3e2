import type { Clock } from "../context.ts";
import { Budget } from "../memory/budget.ts";

/** Lookups that find no merchant. One that finds a merchant is refunded, since there are only so many of those. */
export const MISSES = { burst: 150, perSecond: 4 };

const RESERVE = 50;
const QUIET_MS = 15;

/**
 * Rations lookups of names that the isolate does not know. A stream of different names cannot spend the last of the
 * budget: that is kept for a name which arrives alone, as a merchant added just after a flood does.
 */
export class MissBudget {
  readonly #budget: Budget;
  readonly #now: Clock;
  #latest = { name: "", followsQuiet: true };
  #busyAt = 0;

  constructor(now: Clock) {
    this.#budget = new Budget(MISSES, now);
    this.#now = now;
  }

  async spend(name: string): Promise<boolean> {
    if (name !== this.#latest.name) this.#latest = { name, followsQuiet: this.#now() - this.#busyAt >= QUIET_MS };
    this.#busyAt = this.#now();
    if (this.#budget.spend(RESERVE)) return true;
    const arrival = this.#latest;
    if (!arrival.followsQuiet) return false;
    await scheduler.wait(QUIET_MS);
    return this.#latest === arrival && this.#budget.spend();
  }

  /** Ends what `spend` began. The time that a lookup took is not quiet: its sender was only waiting for the answer. */
  settle({ refund }: { refund: boolean }): void {
    this.#busyAt = this.#now();
    if (refund) this.#budget.refund();
  }
}
