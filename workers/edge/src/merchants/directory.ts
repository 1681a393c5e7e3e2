import { WaybillError } from "@waybill/runtime";
import type { Sender } from "@waybill/store/edge";
import type { Background, Clock } from "../context.ts";
import { BoundedMap } from "../memory/bounded-map.ts";
import { MissBudget, sourceOf } from "./miss-budget.ts";
import { Roster } from "./roster.ts";
import { SenderCache } from "./sender-cache.ts";

const UNKNOWN_FOR_MS = 2000;

/**
 * Says which merchant a name belongs to, at a bounded cost to D1.
 *
 * A new name is looked up at once, so a merchant works as soon as it is added. When made-up names have spent the
 * budget, only names on the roster are looked up, and the rest are told to try again.
 */
export class MerchantDirectory {
  readonly #merchants: SenderCache;
  readonly #shops: SenderCache;
  readonly #unknownUntil = new BoundedMap<number>(1000);
  readonly #misses: MissBudget;
  readonly #roster: Roster;
  readonly #now: Clock;

  constructor(now: Clock) {
    this.#merchants = new SenderCache(now, { keepsAbsent: false });
    this.#shops = new SenderCache(now, { keepsAbsent: true });
    this.#misses = new MissBudget(now);
    this.#roster = new Roster(now);
    this.#now = now;
  }

  /**
   * For a name that nothing has proved yet. `undefined` means that D1 has no such merchant.
   *
   * @throws {WaybillError} `unavailable` if the lookup failed or was skipped.
   */
  find(name: string, headers: Headers, db: D1Database, background: Background): Promise<Sender | undefined> {
    const isFree = this.#merchants.has(name) || this.#merchants.isReading(name);
    return isFree ? this.#merchants.get(name, db, background) : this.#findStranger(name, headers, db, background);
  }

  /** For a shop whose HMAC has verified. It needs no row, but may have one that blocks it. */
  findShop(name: string, db: D1Database, background: Background): Promise<Sender | undefined> {
    return this.#shops.get(name, db, background);
  }

  remembers(name: string): boolean {
    return this.#merchants.has(name) || this.#shops.has(name);
  }

  async #findStranger(
    name: string,
    headers: Headers,
    db: D1Database,
    background: Background,
  ): Promise<Sender | undefined> {
    const now = this.#now();
    if (now < (this.#unknownUntil.get(name) ?? 0)) return undefined;

    const source = sourceOf(name, headers);
    const isPaid = this.#misses.spend(source);
    if (!isPaid && !(await this.#roster.lists(name, db, background))) {
      throw new WaybillError("unavailable", "Too many unknown merchants have called lately. Try again shortly.");
    }

    let sender: Sender | undefined;
    try {
      sender = await this.#merchants.get(name, db, background);
    } finally {
      if (!sender) this.#roster.forget(name);
    }
    if (!sender) this.#unknownUntil.set(name, now + UNKNOWN_FOR_MS);
    else if (isPaid) this.#misses.refund(source);
    return sender;
  }
}
