import { MerchantError } from "./errors.ts";
import { ExpiringMap } from "./expiring-map.ts";
import { fetchProfile } from "./fetch-profile.ts";
import type { Network } from "./http/exchange.ts";
import { offeredRoutes, type Route } from "./route.ts";

/** How long routes outlive their `max-age` while the profile's host is down. */
const STALE_MS = 86_400_000;
const RECHECK_MS = 60_000;

/** The routes that merchants' profiles offer, cached by `max-age`. */
export class Directory {
  readonly #known = new ExpiringMap<{ routes: Route[]; freshUntil: number }>();
  readonly #network: Network;
  readonly #now: () => number;

  constructor(network: Network, now: () => number) {
    this.#network = network;
    this.#now = now;
  }

  async routesOf(merchant: string, timeoutMs: number): Promise<Route[]> {
    const known = this.#known.get(merchant, this.#now());
    if (known && this.#now() < known.freshUntil) return known.routes;
    try {
      const { profile, maxAgeSeconds } = await fetchProfile(merchant, { ...this.#network, timeoutMs });
      const routes = offeredRoutes(merchant, profile.services, this.#network.allowLoopback);
      const freshUntil = this.#now() + maxAgeSeconds * 1000;
      this.#known.set(merchant, { routes, freshUntil }, freshUntil + STALE_MS);
      return routes;
    } catch (error) {
      if (!known || !(error instanceof MerchantError && error.retryable)) throw error;
      known.freshUntil = this.#now() + RECHECK_MS;
      return known.routes;
    }
  }
}
