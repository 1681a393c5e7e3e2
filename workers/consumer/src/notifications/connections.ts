import pLimit, { type LimitFunction } from "p-limit";

/**
 * An invocation may wait on six connections. A seventh request would queue inside the runtime with its timeout already
 * running, so requests queue here instead, and one connection is left for D1.
 */
const CONNECTIONS = 5;

/** A subscription gets more of them once it has answered quickly, but never all. */
const UNTRUSTED_SHARE = 2;
const TRUSTED_SHARE = 4;

/** Shares one invocation's connections between subscriptions. */
export class Connections {
  readonly #all = pLimit(CONNECTIONS);
  readonly #shares = new Map<string, LimitFunction>();

  use<Result>(subscriptionId: string, task: () => Promise<Result>): Promise<Result> {
    return this.#shareOf(subscriptionId)(() => this.#all(task));
  }

  trust(subscriptionId: string): void {
    this.#shareOf(subscriptionId).concurrency = TRUSTED_SHARE;
  }

  /** The subscriptions that are using their whole share. */
  busy(): string[] {
    return [...this.#shares].filter(([, share]) => isFull(share)).map(([id]) => id);
  }

  areAllInUse(): boolean {
    return isFull(this.#all);
  }

  #shareOf(subscriptionId: string): LimitFunction {
    const share = this.#shares.get(subscriptionId) ?? pLimit(UNTRUSTED_SHARE);
    this.#shares.set(subscriptionId, share);
    return share;
  }
}

function isFull(limit: LimitFunction): boolean {
  return limit.activeCount + limit.pendingCount >= limit.concurrency;
}
