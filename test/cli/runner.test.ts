import { once } from "node:events";
import { get } from "node:http";
import { text } from "node:stream/consumers";
import { loadBuild } from "@waybill/cli";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { eventually, startPipeline, startRecorder, startWorkers, type Workers } from "../support/pipeline.ts";
import { temporaryFolder } from "./waybill.fixture.ts";

/** Stand-ins that show what the runner hands to each Worker. */
const PROBES = {
  edge: `export default {
    async fetch(request, env) {
      const next = new URL(request.url).searchParams.get("fetch");
      return next ? fetch(next) : Response.json({ url: request.url, bindings: Object.keys(env) });
    },
  }`,
  consumer: `import { WorkerEntrypoint } from "cloudflare:workers";
  let sweeping = 0;
  export default class extends WorkerEntrypoint {
    async bindings() { return Object.keys(this.env); }
    async scheduled() {
      console.log("sweeps at once: " + ++sweeping);
      await this.env.EMAIL.send({ from: "a@sender.example", to: "b@buyer.example", subject: "Shipped", text: "Soon" });
      await this.env.SUBSCRIBER_QUEUE.send({ type: "order.created" });
      sweeping -= 1;
    }
  }`,
  dashboard: `export default {
    fetch: async (_, env) => Response.json({ bindings: Object.keys(env), consumer: await env.CONSUMER.bindings() }),
  }`,
};

async function probeBuild(...moreMigrations) {
  const build = structuredClone(await loadBuild());
  for (const [role, contents] of Object.entries(PROBES)) {
    build.modules[role] = [{ type: "ESModule", path: "index.js", contents }];
  }
  build.migrations.push(...moreMigrations);
  return build;
}

describe("around the Workers", () => {
  let pipeline: Workers;
  beforeAll(async () => {
    pipeline = await startWorkers({
      build: await probeBuild(),
      cron: "manual",
      settings: { SHOPIFY_CLIENT_ID: "app", SHOPIFY_CLIENT_SECRET: "hush" },
      outbound: (request) => (request.url === "https://mocked.invalid/" ? new Response("from the mock") : undefined),
    });
  });
  afterAll(() => pipeline.stop());
  const fetchFromWorker = (url) => fetch(`${pipeline.edge}/?fetch=${encodeURIComponent(url)}`);

  test("each Worker gets only the secrets that it needs", async () => {
    const secretsIn = (names) => names.filter((name) => /_(TOKEN|KEY|SECRET)$/.test(name)).sort();
    const edge = await (await fetch(pipeline.edge)).json();
    const { bindings, consumer } = await (await fetch(pipeline.dashboard)).json();
    expect(secretsIn(edge.bindings)).toEqual(["SHOPIFY_CLIENT_SECRET", "WAYBILL_SIGNING_KEY"]);
    expect(secretsIn(consumer)).toEqual(["SHOPIFY_CLIENT_SECRET", "WAYBILL_ENCRYPTION_KEY", "WAYBILL_SIGNING_KEY"]);
    expect(secretsIn(bindings)).toEqual(["WAYBILL_ADMIN_TOKEN", "WAYBILL_READ_TOKEN"]);
  });

  test("a request keeps the authority, path and query that were signed", async () => {
    const [response] = await once(
      get(`${pipeline.edge}/a%2Fb?c=%20d`, { headers: { host: "shop.example:81" } }),
      "response",
    );
    expect(JSON.parse(await text(response)).url).toBe("http://shop.example:81/a%2Fb?c=%20d");
  });

  test("offline, a request beyond loopback is answered by the runner, even after a redirect", async () => {
    const redirect = await startRecorder(() => ({ status: 302, headers: { location: "https://mocked.invalid/" } }));
    onTestFinished(redirect.close);
    expect(await (await fetchFromWorker(redirect.origin)).text()).toBe("from the mock");
    expect(await (await fetchFromWorker("https://unmocked.invalid/")).text()).toContain("WAYBILL_OFFLINE");
  });

  test("sweeps never overlap, and what they send out is captured", async () => {
    await Promise.all([pipeline.tick(), pipeline.tick(), pipeline.tick()]);
    await pipeline.settle();
    await eventually(() => expect(pipeline.logs).toEqual(Array(3).fill("sweeps at once: 1")));
    expect(pipeline.emails.map(({ subject }) => subject)).toEqual(Array(3).fill("Shipped"));
    expect(pipeline.queueMessages).toEqual(Array(3).fill({ type: "order.created" }));
  });
});

test("a start applies only new migrations, rolls back one that fails, and clears leases", async () => {
  const options = { stateDir: temporaryFolder(), cron: "manual" as const };
  const leased = {
    name: "9001.sql",
    statements: ["INSERT INTO senders VALUES ('sub', 0, 'held', 9e15, json_array('ord'), 0)"],
  };
  const createNotes = "CREATE TABLE notes (text)";
  await (await startWorkers({ ...options, build: await probeBuild(leased) })).stop();

  const broken = await probeBuild(leased, { name: "9002.sql", statements: [createNotes, "NONSENSE"] });
  await expect(startWorkers({ ...options, build: broken })).rejects.toThrow(/9002\.sql failed/);

  const build = await probeBuild(leased, { name: "9002.sql", statements: [createNotes] });
  const pipeline = await startPipeline({ ...options, build });
  onTestFinished(pipeline.stop);
  expect(await pipeline.db.prepare("SELECT leased_until FROM senders").raw()).toEqual([[0]]);
});
