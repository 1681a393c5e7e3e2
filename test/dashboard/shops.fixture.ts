import { type Outbound, type SendOptions, signWebhook, type WebhookOptions } from "@waybill/cli";
import { generateSigningKey, publicJwkOf } from "@waybill/signatures";
import type { Json } from "../support/client.ts";
import type { Pipeline } from "../support/pipeline.ts";

const key = await generateSigningKey();

/** What Get Order answers, by URL. */
export const orderBook = new Map<string, object>();

/** Plays every `.example` host: a merchant's profile and orders, and a subscriber at /hooks/{status}. */
export const exampleHosts: Outbound = (request) => {
  const { hostname, origin, pathname } = new URL(request.url);
  if (!hostname.endsWith(".example")) return undefined;
  if (pathname === "/.well-known/ucp") {
    const services = { "dev.ucp.shopping": [{ version: "2026-04-08", transport: "rest", endpoint: `${origin}/ucp` }] };
    return Response.json({ ucp: { version: "2026-04-08", services }, signing_keys: [publicJwkOf(key)] });
  }
  if (pathname.startsWith("/hooks/")) return new Response("<b>noted</b>", { status: Number(pathname.slice(-3)) });
  const order = orderBook.get(request.url);
  return order ? Response.json(order) : new Response(null, { status: 404 });
};

export interface Shop {
  domain: string;
  profile: string;
  kid: string;
  /** Posts a webhook, and gives its delivery once that is consumed. */
  deliver(order: WebhookOptions["order"], options?: SendOptions): Promise<Json>;
  /** Posts a webhook, and gives the edge's status. */
  send(order: WebhookOptions["order"], options?: SendOptions): Promise<number>;
}

/** With `settings` of null, the pipeline is not told of the shop. */
export async function openShop(pipeline: Pipeline, domain: string, settings: object | null = {}): Promise<Shop> {
  const profile = `https://${domain}/.well-known/ucp`;
  if (settings) await pipeline.api("POST", "/merchants", { profile, ...settings });
  const sign = (order: WebhookOptions["order"], options?: SendOptions): ReturnType<typeof signWebhook> =>
    signWebhook({ url: pipeline.webhookUrl, profile, key, order, ...options });
  return {
    domain,
    profile,
    kid: key.kid,
    deliver: async (order, options) => pipeline.deliver(await sign(order, options)),
    send: async (order, options) => (await pipeline.post(await sign(order, options))).status,
  };
}
