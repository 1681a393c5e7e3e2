import { HOUR_MS } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import { addUsage, type Sender, type Usage, usedAt } from "@waybill/store/edge";
import { type Access, type Clock, log } from "../context.ts";
import { BoundedMap } from "../memory/bounded-map.ts";

const CAPACITY = 10_000;

/** A webhook counts once for each of these that its body starts, so the limit bounds bytes too. */
const BYTES_PER_COUNT = 8192;

/** How often D1 hears of a merchant that sends its whole limit. It sets how far behind the other isolates can be. */
const REPORTS_PER_LIMIT = 200;

interface Account extends Usage {
  unreported: number;
}

/**
 * Holds each merchant to its hourly limit, as a leaky bucket: the whole limit may come at once, and it drains over an
 * hour. An isolate decides from memory, and shares its count through D1 in the background.
 */
export class Allowances {
  readonly #accounts = new BoundedMap<Account>(CAPACITY);
  readonly #now: Clock;

  constructor(now: Clock) {
    this.#now = now;
  }

  /**
   * Runs `accept` at the expense of a merchant that has proved who it is. Nothing is charged if that fails.
   *
   * @throws {WaybillError} `limit_exceeded`, with the time until there is room.
   */
  async charge(
    { signer, sender }: { signer: string; sender: Sender | undefined },
    bytes: number,
    access: Access,
    accept: () => Promise<void>,
  ): Promise<void> {
    const limit = sender?.hourlyLimit ?? access.settings.WAYBILL_MERCHANT_HOURLY_LIMIT;
    if (limit === 0) return accept();
    const merchant = sender?.merchant ?? signer;
    const account = this.#accountOf(merchant);
    this.#catchUp(account, sender?.usage, limit);
    // Room for one lets in a body of any size, which smaller ones would otherwise keep out for ever.
    const excess = account.used + 1 - limit;
    if (excess > 0) throw limitExceeded(merchant, limit, (excess / limit) * HOUR_MS);

    const cost = Math.min(Math.ceil(bytes / BYTES_PER_COUNT) || 1, limit);
    account.used += cost;
    try {
      await accept();
    } catch (error) {
      account.used -= cost;
      throw error;
    }
    account.unreported += cost;
    if (account.unreported >= limit / REPORTS_PER_LIMIT) {
      access.background.waitUntil(this.#report(merchant, account, limit, access));
    }
  }

  #accountOf(merchant: string): Account {
    let account = this.#accounts.get(merchant);
    if (!account) {
      account = { used: 0, at: 0, unreported: 0 };
      this.#accounts.set(merchant, account);
    }
    return account;
  }

  /** The shared count includes this isolate's reports, so the two are compared and never added. */
  #catchUp(account: Account, shared: Usage | undefined, limit: number): void {
    const now = this.#now();
    account.used = Math.max(usedAt(now, account, limit), shared ? usedAt(now, shared, limit) : 0);
    account.at = now;
  }

  /** A report that fails is dropped. This isolate still holds the merchant to its own count. */
  async #report(merchant: string, account: Account, limit: number, { db }: Access): Promise<void> {
    const usage = { used: account.unreported, at: this.#now() };
    account.unreported = 0;
    try {
      this.#catchUp(account, await addUsage(db, merchant, usage, limit), limit);
    } catch (error) {
      log.error("usage_not_stored", error);
    }
  }
}

function limitExceeded(merchant: string, limit: number, retryAfterMs: number): WaybillError {
  const content =
    `The webhook is authentic, but ${merchant} has reached its limit of ${limit} an hour, where each 8 KiB of a body ` +
    "counts as one. Send it again later, or ask the platform to raise the limit.";
  return new WaybillError("limit_exceeded", content, { retryAfterMs });
}
