import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { loadBuild } from "@waybill/cli";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { eventually, startRecorder, startWorkers } from "../support/pipeline.ts";
import { temporaryFolder } from "./waybill.fixture.ts";

/** The edge makes the call that it is posted. The consumer shows each batch to the test, and does as it is told. */
const EDGE = `export default {
  async fetch(request, env) {
    const { queue, method, input } = await request.json();
    if (input[1]?.contentType === "bytes") input[0] = Uint8Array.from(input[0]);
    return env[queue][method](...input).then(Response.json, (error) => Response.json({ error: error.message }));
  },
}`;
const consumerAsking = (origin) => `export default {
  async queue(batch) {
    const plain = (body) => (ArrayBuffer.isView(body) || body instanceof ArrayBuffer ? [...new Uint8Array(body)] : body);
    const messages = batch.messages.map(({ id, attempts, body }) => ({ id, attempts, body: plain(body) }));
    const answer = await fetch("${origin}", { method: "POST", body: JSON.stringify({ queue: batch.queue, messages }) });
    const { ackFirst, retry, fail } = await answer.json();
    if (ackFirst) batch.messages[0].ack();
    if (retry) batch.retryAll(retry);
    if (fail) throw new Error("The consumer failed.");
  },
}`;

const CONSUMERS = [
  { queue: "DELIVERIES" },
  { queue: "plain" },
  { queue: "scaling", max_batch_size: 1, max_concurrency: 3 },
  { queue: "failing", max_retries: 1, dead_letter_queue: "dead" },
  { queue: "dead" },
];

async function startQueues(answer, stateDir?) {
  const batches = [];
  const recorder = await startRecorder(async ({ body }) => {
    const batch = JSON.parse(body);
    batches.push(batch);
    return { json: (await answer(batch)) ?? {} };
  });
  const build = structuredClone(await loadBuild());
  build.modules.edge = [{ type: "ESModule", path: "index.js", contents: EDGE }];
  build.modules.consumer = [{ type: "ESModule", path: "index.js", contents: consumerAsking(recorder.origin) }];
  build.configs.consumer.consumers = CONSUMERS;
  build.configs.edge.producers = Object.fromEntries(CONSUMERS.map(({ queue }) => [queue, { queue, delaySeconds: 0 }]));
  const pipeline = await startWorkers({ build, stateDir, cron: "manual" });
  return {
    settle: pipeline.settle,
    stop: () => pipeline.stop().then(recorder.close),
    received: (name) => batches.filter(({ queue }) => queue === name).flatMap(({ messages }) => messages),
    call: async (queue, method, ...input) =>
      (await pipeline.post({ headers: {}, body: JSON.stringify({ queue, method, input }) })).json,
  };
}

const asMessages = (bodies) => bodies.map((body) => ({ body }));

describe("a local queue", () => {
  let queues: Awaited<ReturnType<typeof startQueues>>;
  const hanging = [];
  let isHanging = true;
  beforeAll(async () => {
    queues = await startQueues(({ queue, messages }) => {
      if (queue === "scaling" && isHanging) return new Promise((finish) => hanging.push(finish));
      return queue === "failing" ? { ackFirst: messages[0].body === "good", fail: true } : {};
    });
  });
  afterAll(() => queues.stop());

  test("carries each content type, and holds a delayed message back", async () => {
    await queues.call("plain", "send", "later", { delaySeconds: 3600 });
    await queues.call("plain", "send", { a: "é" });
    await queues.call("plain", "send", [0, 255], { contentType: "bytes" });
    await queues.call("plain", "sendBatch", [
      { body: "text ☕", contentType: "text" },
      { body: { b: null }, contentType: "v8" },
    ]);
    await queues.settle();
    expect(queues.received("plain").map(({ body }) => body)).toEqual([{ a: "é" }, [0, 255], "text ☕", { b: null }]);
    expect(await queues.call("plain", "metrics")).toMatchObject({ backlogCount: 1, backlogBytes: 7 });
  });

  test.each([
    ["a message may have", "send", "x".repeat(128_000)],
    ["100 messages", "sendBatch", asMessages(Array(101).fill(1))],
    ["256000 bytes", "sendBatch", asMessages(Array(3).fill("x".repeat(90_000)))],
    ["86400 seconds", "send", 1, { delaySeconds: 86_401 }],
  ])("refuses what Cloudflare does: %s", async (reason, method, ...input) => {
    expect((await queues.call("plain", method, ...input)).error).toContain(reason);
  });

  test("retries what was not acknowledged, and then moves it to the dead-letter queue", async () => {
    await queues.call("failing", "sendBatch", asMessages(["good", "bad"]));
    await queues.settle();
    const tries = queues.received("failing");
    expect(tries.map(({ body, attempts }) => `${body} ${attempts}`)).toEqual(["good 1", "bad 1", "bad 2"]);
    expect(queues.received("dead")).toEqual([{ id: tries[1].id, attempts: 1, body: "bad" }]);
  });

  test("gains a consumer only when a batch finishes, up to max_concurrency", async () => {
    await queues.call("scaling", "sendBatch", asMessages(Array(20).fill("work")));
    for (const consumers of [1, 2, 3, 3]) {
      await eventually(() => expect(hanging).toHaveLength(consumers));
      await sleep(consumers === 1 ? 400 : 50);
      expect(hanging).toHaveLength(consumers);
      hanging.pop()();
    }
    isHanging = false;
    for (const finish of hanging) finish();
    await queues.settle();
    expect(queues.received("scaling")).toHaveLength(20);
  });
});

test("retries, dead letters and delayed messages outlive the runner, and what was acknowledged does not", async () => {
  const stateDir = temporaryFolder();
  const before = await startQueues(({ queue, messages }) => {
    if (queue === "failing") return { retry: { delaySeconds: messages[0].body === "dies" ? 0 : 3600 } };
    return queue === "dead" ? { retry: { delaySeconds: 3600 } } : {};
  }, stateDir);
  for (const body of ["dies", "waits"]) await before.call("failing", "send", body).then(before.settle);
  await before.call("plain", "sendBatch", [{ body: "done" }, { body: "later", delaySeconds: 3600 }]);
  await before.stop();

  const after = await startQueues(() => ({}), stateDir);
  onTestFinished(after.stop);
  await after.settle();
  expect(after.received("failing")).toMatchObject([{ body: "waits", attempts: 2 }]);
  expect(after.received("dead")).toMatchObject([{ body: "dies", attempts: 2 }]);
  expect(after.received("plain")).toEqual([]);
  expect(await after.call("plain", "metrics")).toMatchObject({ backlogCount: 1 });
});

test("the deliveries that release 0.1.0 left in unfinished.json are queued", async () => {
  const stateDir = temporaryFolder();
  const file = join(stateDir, "unfinished.json");
  writeFileSync(file, JSON.stringify([JSON.stringify({ $bytes: [1, 2, 3] })]));
  const queues = await startQueues(() => ({}), stateDir);
  onTestFinished(queues.stop);
  await queues.settle();
  expect(queues.received("DELIVERIES")).toMatchObject([{ body: [1, 2, 3] }]);
  expect(existsSync(file)).toBe(false);
});
