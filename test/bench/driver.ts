import { createHash } from "node:crypto";
import { type Envelope, newId } from "@waybill/contracts";
import type { Miniflare, V4WorkerOptions } from "miniflare";
import { scriptWorker } from "./workbench.ts";

/**
 * Stands in for the queue, so that the size of a batch is exact and loading the messages is not timed. It also stands
 * in for every subscriber, and accepts whatever is sent.
 */
const DRIVER = `
  let loaded = [];
  const queued = (body, id) => ({ id: String(id), timestamp: new Date(), attempts: 1, body });
  const actions = {
    async load(env, { consumer, deliveries }) {
      for (const { envelope, text } of deliveries) {
        const body = new TextEncoder().encode(text);
        if (body.length > 100000) await env["OBJECTS " + consumer].put("bodies/" + envelope.id, body);
        loaded.push({ format: 1, envelope, body: body.length > 100000 ? undefined : body });
      }
    },
    async consume(env, { consumer, batchSize }) {
      let batches = 0;
      for (; loaded.length > 0; batches++) {
        const batch = loaded.splice(0, batchSize);
        const { outcome, retryMessages } = await env[consumer].queue("waybill-deliveries", batch.map(queued));
        if (outcome !== "ok" || retryMessages.some(({ delaySeconds }) => delaySeconds)) throw new Error("A batch failed: " + outcome);
        loaded.push(...retryMessages.map(({ msgId }) => batch[msgId]));
      }
      return batches;
    },
    notify: (env, { consumer, subscription, database }) =>
      env[consumer].queue("waybill-notifications", [queued({ format: 1, subscription, database }, 0)]),
    cron: (env, { consumer }) => env[consumer].scheduled({ cron: "* * * * *" }),
    round: (env, { consumer, database }) => env[consumer].queue("waybill-chores", [queued({ format: 1, database }, 0)]),
    run: (env, { consumer, name, input }) => env[consumer].run(name, ...input),
  };
  export default {
    async fetch(request, env) {
      const { hostname, pathname } = new URL(request.url);
      if (hostname !== "driver") return new Response(null, { status: 204 });
      return Response.json((await actions[pathname.slice(1)](env, await request.json())) ?? null);
    },
  };`;

/** The driver, which has to be the first Worker, followed by the consumers that it drives. */
export function withDriver(...consumers: V4WorkerOptions[]): V4WorkerOptions[] {
  const driver = scriptWorker("driver", DRIVER, {
    compatibilityFlags: ["service_binding_extra_handlers"],
    serviceBindings: Object.fromEntries(consumers.map(({ name }) => [name, name])),
    r2Buckets: Object.fromEntries(
      consumers.map(({ name, r2Buckets }) => [`OBJECTS ${name}`, Object.values(r2Buckets ?? {})[0]]),
    ),
  });
  return [driver, ...consumers.map((consumer) => ({ ...consumer, outboundService: "driver" }))];
}

export interface Delivery {
  merchant: string;
  order: object | string;
}

export interface Driver {
  load(deliveries: Delivery[]): Promise<void>;
  /** Hands the loaded messages to the consumer until all are acknowledged. Gives the number of batches. */
  consume(batchSize?: number): Promise<number>;
  notify(database: number): Promise<void>;
  /** The cron, and the round that it asks of each further database. */
  cron(databases?: number): Promise<void>;
  run<Value>(command: string, input: object): Promise<Value>;
  subscribe(types?: string[]): Promise<void>;
}

export function driverOf(miniflare: Miniflare, consumer: string): Driver {
  let subscription: string | undefined;
  async function call<Result>(action: string, input: object): Promise<Result> {
    const response = await miniflare.dispatchFetch(`http://driver/${action}`, {
      method: "POST",
      body: JSON.stringify({ consumer, ...input }),
    });
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()) as Result;
  }
  async function run<Value>(name: string, input: object): Promise<Value> {
    const result = await call<{ value: Value } | { error: { content: string } }>("run", { name, input: [input] });
    if ("error" in result) throw new Error(result.error.content);
    return result.value;
  }
  return {
    load: (deliveries) => call("load", { deliveries: deliveries.map(toMessage) }),
    consume: (batchSize = 100) => call("consume", { batchSize }),
    notify: (database) => call("notify", { subscription, database }),
    async cron(databases = 1) {
      await call("cron", {});
      for (let database = 1; database < databases; database++) await call("round", { database });
    },
    run,
    async subscribe(types) {
      const input = { channel: "webhook", url: "https://subscriber.example", types };
      subscription = (await run<{ id: string }>("createSubscription", input)).id;
    },
  };
}

function toMessage({ merchant, order }: Delivery): { envelope: Envelope; text: string } {
  const text = typeof order === "string" ? order : JSON.stringify(order);
  const now = Date.now();
  const digest = createHash("sha256").update(text).digest("base64");
  const times = { receivedAt: now, sentAt: now, signedAt: now };
  const size = Buffer.byteLength(text);
  return {
    text,
    envelope: {
      id: newId("dlv", now),
      signer: merchant,
      scheme: "rfc9421",
      webhookId: crypto.randomUUID(),
      digest,
      size,
      ...times,
      warnings: [],
    },
  };
}
