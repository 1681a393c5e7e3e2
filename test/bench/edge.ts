import { type SignedWebhook, startMerchant } from "@waybill/cli";
import { publicJwkOf } from "@waybill/signatures";
import autocannon from "autocannon";
import { alternate, type Figure, quantile, ratioOf, sum, whole } from "./figure.ts";
import { STEPS, variedOrder } from "./orders.ts";
import { build, builtWorker, scriptWorker, withWorkerd } from "./workbench.ts";

const ORIGIN = "https://edge.example";
const PATH = "/webhooks/ucp/orders";
const REQUESTS = 500;
const CONNECTIONS = 10;

/** It knows the one key and the one layout of the signature base, and has no router, parser, envelope or log. */
const BARE_WORKER = `
  let key;
  export default {
    async fetch(request, env) {
      const header = (name) => request.headers.get(name);
      const body = new Uint8Array(await request.arrayBuffer());
      const digest = "sha-256=:" + new Uint8Array(await crypto.subtle.digest("SHA-256", body)).toBase64() + ":";
      const base = '"@method": POST\\n"@authority": edge.example\\n"@path": ${PATH}\\n"ucp-agent": ' + header("ucp-agent") +
        '\\n"content-digest": ' + digest + '\\n"content-type": ' + header("content-type") +
        '\\n"@signature-params": ' + header("signature-input").slice(5);
      key ??= await crypto.subtle.importKey("jwk", env.KEY, { name: "ECDSA", namedCurve: "P-256" }, false, ["verify"]);
      const signature = Uint8Array.fromBase64(header("signature").slice(6, -1));
      if (!(await crypto.subtle.verify({ name: "ECDSA", hash: "SHA-256" }, key, signature, new TextEncoder().encode(base)))) {
        return new Response(null, { status: 401 });
      }
      await env.DELIVERIES.send(body, { contentType: "v8" });
      return new Response("{}");
    },
  };`;

interface Load {
  seconds: number;
  latencies: number[];
}

async function load(url: URL, webhooks: SignedWebhook[]): Promise<Load> {
  const requests = webhooks.map(({ headers, body }) => ({
    method: "POST",
    path: PATH,
    headers,
    body: Buffer.from(body),
  }));
  const run = autocannon({ url: url.origin, requests, connections: CONNECTIONS, amount: REQUESTS, sampleInt: 20 });
  const latencies: number[] = [];
  const start = performance.now();
  let end = start;
  run.on("response", (_client: unknown, status: number, _bytes: number, ms: number) => {
    if (status === 200) latencies.push(ms);
    end = performance.now();
  });
  await run;
  if (latencies.length !== REQUESTS) throw new Error(`${url} acknowledged ${latencies.length} of ${REQUESTS} webhooks`);
  return { seconds: (end - start) / 1000, latencies };
}

export async function measureEdge(): Promise<Figure[]> {
  const merchant = await startMerchant();
  const components = ["@method", "@authority", "@path", "ucp-agent", "content-digest", "content-type"];
  const webhooks = await Promise.all(
    Array.from({ length: REQUESTS / CONNECTIONS }, (_, n) =>
      merchant.sign(ORIGIN + PATH, variedOrder(n, n % STEPS), { components }),
    ),
  );
  const listening = { unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }] };
  const edge = builtWorker("edge", "edge", "edge");
  const workers = [
    { ...edge, ...listening, bindings: { WAYBILL_ALLOW_LOOPBACK: "true", WAYBILL_PUBLIC_URL: ORIGIN } },
    scriptWorker("bare", BARE_WORKER, {
      ...listening,
      queueProducers: edge.queueProducers,
      bindings: { KEY: { ...publicJwkOf(merchant.key) } },
    }),
    scriptWorker("drain", "export default { queue() {} }", {
      queueConsumers: { "waybill-deliveries": { maxBatchSize: 100, maxBatchTimeout: 1 } },
    }),
  ];
  const rounds = await withWorkerd({ workers, migrate: ["edge"] }, async (miniflare) => {
    const db = await miniflare.getD1Database("DB", "edge");
    await db.prepare("INSERT INTO merchants (profile, created_at) VALUES (?, 0)").bind(merchant.profile).run();
    const [ours, bare] = [await miniflare.unsafeGetDirectURL("edge"), await miniflare.unsafeGetDirectURL("bare")];
    return alternate(30, { ours: () => load(ours, webhooks), bare: () => load(bare, webhooks) });
  }).finally(() => merchant.close());

  const rate = (loads: Load[]): number => (loads.length * REQUESTS) / sum(loads.map(({ seconds }) => seconds));
  const p99 = (loads: Load[]): number =>
    quantile(
      loads.flatMap(({ latencies }) => latencies),
      0.99,
    );
  const bundleBytes = sum(build.modules.edge.map(({ contents }) => Buffer.byteLength(contents)));
  return [
    ratioOf(
      "edge_throughput",
      rounds,
      [({ ours }) => rate(ours), ({ bare }) => rate(bare)],
      (a, b) => `${whole(a)}/s against ${whole(b)}/s`,
    ),
    ratioOf(
      "edge_p99",
      rounds,
      [({ ours }) => p99(ours), ({ bare }) => p99(bare)],
      (a, b) => `${a.toFixed(1)} ms against ${b.toFixed(1)} ms`,
    ),
    { name: "edge_bundle_kib", value: bundleBytes / 1024, detail: "as wrangler would upload it" },
  ];
}
