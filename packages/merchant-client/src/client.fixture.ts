import type { MerchantClientOptions } from "./caller.ts";
import { createMerchantClient } from "./client.ts";

export const MERCHANT = "https://shop.example/.well-known/ucp";
export const PLATFORM = "https://agent.example/.well-known/ucp";

export interface Call {
  url: string;
  method: string;
  headers: Record<string, string>;
  body: string;
}

type Responder = (call: Call) => Response | Promise<Response>;

export const anOrder = (id = "1042", more = {}) => ({
  ucp: { version: "2026-04-08" },
  id,
  currency: "USD",
  line_items: [],
  totals: [{ type: "total", amount: 900 }],
  fulfillment: { events: [] },
  ...more,
});

export const rpcResult = (result: object) => Response.json({ jsonrpc: "2.0", id: 1, result });
export const structured = (structuredContent: object) => rpcResult({ structuredContent });
export const rpcError = (error: object, init?: ResponseInit) => Response.json({ jsonrpc: "2.0", id: 1, error }, init);
export const status = (status: number, headers = {}) => new Response(null, { status, headers });

/** Gives each answer once, and the last one from then on. */
export function inTurn(...answers: Responder[]): Responder {
  return (call) => ((answers.length > 1 ? answers.shift() : answers[0]) as Responder)(call);
}

export const offering = (...services: Array<[transport: string, endpoint: string]>) =>
  Response.json({
    ucp: { services: { "dev.ucp.shopping": services.map(([transport, endpoint]) => ({ transport, endpoint })) } },
  });

/** A client with no network, on a clock that moves only while it sleeps. `calls` leaves out profile fetches. */
export function clientWith(
  respond: Responder,
  {
    transport = "rest",
    profile = () => offering([transport, "https://api.shop.example/ucp"]),
    ...options
  }: Partial<MerchantClientOptions> & { transport?: string; profile?: Responder } = {},
) {
  const calls: Call[] = [];
  const profileCalls: Call[] = [];
  const waits: number[] = [];
  const clock = { now: Date.UTC(2026, 5, 1) };
  const client = createMerchantClient({
    platformProfile: PLATFORM,
    now: () => clock.now,
    random: () => 0.5,
    async sleep(milliseconds) {
      waits.push(milliseconds);
      clock.now += milliseconds;
    },
    async fetch(url, { method, headers, body }) {
      const call = { url, method, headers, body: body ?? "" } as Call;
      const isProfile = url.endsWith("/.well-known/ucp");
      (isProfile ? profileCalls : calls).push(call);
      return (isProfile ? profile : respond)(call);
    },
    ...options,
  });
  const getOrder = (more: Partial<Parameters<typeof client.getOrder>[0]> = {}) =>
    client.getOrder({ merchant: MERCHANT, orderId: "1042", ...more });
  return { client, getOrder, calls, profileCalls, waits, clock };
}

/** A body that gives these chunks and then stays open. */
export function openStream(...chunks: Array<string | Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start(controller) {
      for (const chunk of chunks)
        controller.enqueue(typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk);
    },
  });
}
