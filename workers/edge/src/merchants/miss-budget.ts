import type { Clock } from "../context.ts";
import { BoundedMap } from "../memory/bounded-map.ts";
import { Budget } from "../memory/budget.ts";

/** Lookups that find no merchant. One that finds a merchant is refunded, since there are only so many of those. */
const MISSES = { burst: 150, perSecond: 4 };

const RESERVE = 50;
const SUSPECT_FOR_MS = 60_000;

/**
 * Rations lookups of names that the isolate does not know. A source whose last name was no merchant cannot spend the
 * last of the budget, so one flood does not keep out a merchant that was added a moment ago.
 */
export class MissBudget {
  readonly #budget: Budget;
  readonly #suspectUntil = new BoundedMap<number>(1000);
  readonly #now: Clock;

  constructor(now: Clock) {
    this.#budget = new Budget(MISSES, now);
    this.#now = now;
  }

  spend(source: string): boolean {
    const now = this.#now();
    const isSuspect = now < (this.#suspectUntil.get(source) ?? 0);
    this.#suspectUntil.set(source, now + SUSPECT_FOR_MS);
    return this.#budget.spend(isSuspect ? RESERVE : 0);
  }

  refund(source: string): void {
    this.#suspectUntil.delete(source);
    this.#budget.refund();
  }
}

/** The client's address. Off Cloudflare there is none, and names that end alike are taken to come from one source. */
export function sourceOf(name: string, headers: Headers): string {
  const { host } = new URL(name);
  return headers.get("cf-connecting-ip") ?? host.slice(host.lastIndexOf(".") + 1);
}
