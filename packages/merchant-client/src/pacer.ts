import { MerchantError, ProtocolError } from "./errors.ts";
import { ExpiringMap } from "./expiring-map.ts";

export interface Clock {
  now(): number;
  sleep(milliseconds: number): Promise<unknown>;
  random(): number;
}

export interface Patience {
  /** Attempts after the first. */
  retries: number;
  /** For all attempts and the waits between them. */
  timeoutMs: number;
  /** The wait before the first retry, which doubles for each further one. `undefined` if the error is final. */
  backoffFor(error: MerchantError): number | undefined;
}

/** Milliseconds until the call's deadline. */
export type TimeLeft = () => number;

export const BACKOFF_MS = 400;

/** An attempt that starts with less time than this would only end as a timeout, and hide the real cause. */
const LEAST_ATTEMPT_MS = 1000;

/** Decides when a merchant is called: retries with backoff, and never before the time that the merchant asked for. */
export class Pacer {
  readonly #quietUntil = new ExpiringMap<number>();
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  async run<Result>(
    merchant: string,
    { retries, timeoutMs, backoffFor }: Patience,
    attempt: (timeLeft: TimeLeft) => Promise<Result>,
  ): Promise<Result> {
    const { now, sleep, random } = this.#clock;
    const deadline = now() + timeoutMs;
    const timeLeft: TimeLeft = () => Math.max(deadline - now(), 0);
    const hasTimeFor = (wait: number): boolean => wait + LEAST_ATTEMPT_MS <= timeLeft();

    let wait = this.#quietFor(merchant);
    if (wait > 0 && (retries === 0 || !hasTimeFor(wait))) throw tooEarly(wait);
    for (let failures = 0; ; failures++) {
      if (wait > 0) await sleep(wait);
      try {
        return await attempt(timeLeft);
      } catch (error) {
        if (!(error instanceof MerchantError)) throw error;
        this.#remember(merchant, error.retryAfterMs);
        const backoff = failures < retries ? backoffFor(error) : undefined;
        if (backoff === undefined) throw error;
        // The jitter comes on top of Retry-After, so that callers who were told the same time do not return together.
        const half = (backoff * 2 ** failures) / 2;
        wait = Math.ceil(Math.max(half, this.#quietFor(merchant)) + half * random());
        if (!hasTimeFor(wait)) throw error;
      }
    }
  }

  #quietFor(merchant: string): number {
    const now = this.#clock.now();
    return (this.#quietUntil.get(merchant, now) ?? now) - now;
  }

  #remember(merchant: string, retryAfterMs = 0): void {
    const until = this.#clock.now() + retryAfterMs;
    if (retryAfterMs > this.#quietFor(merchant)) this.#quietUntil.set(merchant, until, until);
  }
}

export function tooEarly(retryAfterMs: number, who = "The merchant"): ProtocolError {
  const message = `${who} asked not to be called for another ${Math.ceil(retryAfterMs / 1000)} s.`;
  return new ProtocolError("rate_limited", message, { retryable: true, retryAfterMs });
}
