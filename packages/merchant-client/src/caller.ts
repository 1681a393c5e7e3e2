import type { PrivateJwk } from "@waybill/signatures";
import { merchantFromInput } from "@waybill/ucp";
import { Directory } from "./directory.ts";
import { MerchantError, NotCalledError } from "./errors.ts";
import type { Network } from "./http/exchange.ts";
import { urlProblem } from "./http/url-guard.ts";
import { type Clock, Pacer, type Patience } from "./pacer.ts";
import { chooseRoute, type Route, settledRoute, type Target, type Transport } from "./route.ts";
import type { Line } from "./transports/line.ts";
import { ShopifyAccess, type ShopifyApp } from "./transports/shopify.ts";

export interface MerchantClientOptions extends Network, Partial<Clock> {
  /** The URL of the platform's own profile, where merchants find its public key. */
  platformProfile: string;
  /** Signs REST and MCP requests per RFC 9421. */
  signingKey?: PrivateJwk;
  shopify?: ShopifyApp;
}

export interface CallOptions extends Target {
  /** Attempts after the first. 2 by default. */
  retries?: number;
  /** For the whole call, retries and waits included. */
  timeoutMs?: number;
}

export interface Operation<Result> extends Omit<Patience, "retries"> {
  /** What a profile may offer for it. */
  transports: Transport[];
  attempt(line: Line, transport: Route["transport"]): Promise<Result>;
}

export type Caller = <Result>(options: CallOptions, operation: Operation<Result>) => Promise<Result>;

const DEFAULT_RETRIES = 2;

/** What every operation shares: finding the route, proving who calls, and pacing the attempts. */
export function createCaller(options: MerchantClientOptions): Caller {
  const { fetch, allowLoopback, signingKey, now = Date.now, random = Math.random } = options;
  const { sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)) } = options;
  if (!URL.canParse(options.platformProfile)) throw new TypeError("platformProfile must be an absolute URL.");
  const platformProfile = new URL(options.platformProfile).href;
  const network = { fetch, allowLoopback };
  const directory = new Directory(network, now);
  const pacer = new Pacer({ now, sleep, random });
  const shopify = new ShopifyAccess(options.shopify);

  return async (call, { transports, attempt, backoffFor, timeoutMs }) => {
    const merchant = merchantFromInput(call.merchant);
    if (!merchant) throw new NotCalledError("invalid_profile_url", "The merchant must be a profile URL or a domain.");
    const problem = call.endpoint && urlProblem(call.endpoint.url, network);
    if (problem) throw new NotCalledError("url_not_allowed", `The merchant's endpoint ${problem}.`);
    const settled = settledRoute(call);
    const patience = { retries: call.retries ?? DEFAULT_RETRIES, timeoutMs: call.timeoutMs ?? timeoutMs, backoffFor };

    return pacer.run(merchant, patience, async (timeLeft) => {
      const route = settled ?? chooseRoute(await directory.routesOf(merchant, timeLeft()), transports);
      const line: Line = {
        url: route.url,
        platformProfile,
        signingKey: undefined,
        headers: {},
        network,
        timeLeft,
        now,
      };
      const act = (line: Line): ReturnType<typeof attempt> =>
        attempt(line, route.transport).catch((error) => rethrowWithoutSecrets(error, line));
      if (route.transport === "shopify") return shopify.call(line, call.buyerIp, act);

      const { credential } = route;
      const headers = credential ? { [credential.header.toLowerCase()]: credential.value } : {};
      return act({ ...line, headers, signingKey: route.transport === "agentcart" ? undefined : signingKey });
    });
  };
}

/** A merchant may repeat a credential in its refusal, and the message is shown to people who must not see one. */
function rethrowWithoutSecrets(error: unknown, { headers }: Line): never {
  if (!(error instanceof MerchantError)) throw error;
  for (const value of Object.values(headers)) {
    // Only its start is looked for, because a long quotation has been cut short.
    const start = value.replace(/^(Bearer|Basic) +/i, "").slice(0, 16);
    const pattern = new RegExp(`${start.replace(/\W/g, "\\$&")}[^\\s)]*`, "g");
    if (start.length >= 4) error.message = error.message.replace(pattern, "…");
  }
  throw error;
}
