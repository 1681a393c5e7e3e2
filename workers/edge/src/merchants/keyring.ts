import { type Fetch, fetchProfile, MerchantError } from "@waybill/merchant-client";
import { WaybillError } from "@waybill/runtime";
import { quote, SignatureError } from "@waybill/signatures";
import type { Profile } from "@waybill/ucp";
import { type Background, type Clock, log } from "../context.ts";
import { BoundedMap } from "../memory/bounded-map.ts";
import { SharedWork } from "../memory/shared-work.ts";

const CAPACITY_KIB = 16_384;
const USABLE_MS = 24 * 3_600_000;
const FORCED_REFRESH_INTERVAL_MS = 60_000;
const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 60_000;

export type Keys = Pick<Profile, "keys" | "skippedKeys">;

interface Entry {
  /** From the last fetch that worked. */
  fetched?: Keys & { at: number };
  /** Set while the last fetch is one that failed. */
  failure?: { content: string; retryMs: number };
  refetchAt: number;
  /** An unknown key id forces no fetch before this. */
  forceAt: number;
}

interface Access {
  allowLoopback: boolean;
  background: Background;
}

/** Merchants' keys: cached by the profile's max-age, and for up to a day while its host is down. */
export class Keyring {
  readonly #entries = new BoundedMap<Entry>(CAPACITY_KIB);
  readonly #fetches = new SharedWork<Entry>();
  readonly #now: Clock;
  readonly #fetch: Fetch | undefined;

  constructor(now: Clock, fetch?: Fetch) {
    this.#now = now;
    this.#fetch = fetch;
  }

  /** Runs `verify` with the profile's keys, and once more with fresh ones if the merchant may have rotated them. */
  async withKeys<Result>(url: string, access: Access, verify: (keys: Keys) => Promise<Result>): Promise<Result> {
    const cached = this.#entries.get(url);
    const entry = cached && this.#now() < cached.refetchAt ? cached : await this.#refresh(url, access);
    try {
      return await verify(this.#keysOf(entry));
    } catch (error) {
      if (!(error instanceof SignatureError && error.unknownKeyIds.length > 0)) throw error;
      const latest = entry === cached ? await this.#forceRefresh(url, entry, access) : entry;
      if (latest.fetched === entry.fetched) throw explainUnknownKey(error, latest);
      return verify(this.#keysOf(latest)).catch((again: unknown) => {
        throw explainUnknownKey(again, latest);
      });
    }
  }

  #keysOf({ fetched, failure }: Entry): Keys {
    if (fetched && (!failure || this.#now() - fetched.at < USABLE_MS)) return fetched;
    throw new WaybillError("profile_unreachable", failure?.content ?? "The profile could not be read.");
  }

  async #forceRefresh(url: string, tried: Entry, access: Access): Promise<Entry> {
    if (this.#fetches.isRunning(url)) return this.#refresh(url, access);
    // Another request may have brought new keys while this one was verifying.
    const entry = this.#entries.get(url) ?? tried;
    if (entry !== tried || this.#now() < entry.forceAt) return entry;
    entry.forceAt = this.#now() + FORCED_REFRESH_INTERVAL_MS;
    return this.#refresh(url, access);
  }

  #refresh(url: string, { allowLoopback, background }: Access): Promise<Entry> {
    return this.#fetches.run(url, background, async () => {
      const entry = await this.#fetchEntry(url, allowLoopback, this.#entries.get(url));
      this.#entries.set(url, entry, Math.ceil(JSON.stringify(entry).length / 1024));
      return entry;
    });
  }

  async #fetchEntry(url: string, allowLoopback: boolean, before: Entry | undefined): Promise<Entry> {
    const forceAt = before?.forceAt ?? 0;
    try {
      const { profile, maxAgeSeconds } = await fetchProfile(url, { allowLoopback, fetch: this.#fetch });
      const fetched = { keys: profile.keys, skippedKeys: profile.skippedKeys, at: this.#now() };
      return { fetched, refetchAt: fetched.at + maxAgeSeconds * 1000, forceAt };
    } catch (error) {
      if (!(error instanceof MerchantError)) throw error;
      log.warn("profile_not_fetched", { status: error.status, cached: before?.fetched !== undefined });
      const retryMs = before?.failure ? Math.min(before.failure.retryMs * 2, LONGEST_RETRY_MS) : FIRST_RETRY_MS;
      const failure = { content: error.message, retryMs };
      const refetchAt = Math.max(before?.refetchAt ?? 0, this.#now() + retryMs);
      return { fetched: before?.fetched, failure, refetchAt, forceAt };
    }
  }
}

function explainUnknownKey(error: unknown, { fetched, failure }: Entry): unknown {
  if (!(error instanceof SignatureError && error.code === "key_not_found")) return error;
  // The key may be in the profile that could not be read, and many senders take a 401 as final.
  if (failure) return new WaybillError("profile_unreachable", failure.content);
  const skipped = fetched?.skippedKeys.find(({ kid }) => kid !== undefined && error.unknownKeyIds.includes(kid));
  if (!skipped) return error;
  const content = `The profile lists the key ${quote(skipped.kid ?? "")}, but it was skipped because ${skipped.reason}.`;
  return new SignatureError("key_not_found", content);
}
