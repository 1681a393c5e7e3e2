import { join } from "node:path";
import { loadBuild, newOrder, startMerchant, withEvent } from "@waybill/cli";
import { expect, onTestFinished, test } from "vitest";
import { findRunner } from "../../packages/cli/src/local/state-folder.ts";
import { eventually, startRecorder, startWorkers } from "../support/pipeline.ts";
import { startDev, temporaryFolder } from "./waybill.fixture.ts";

async function merchantOf(pipeline) {
  const merchant = await startMerchant();
  onTestFinished(merchant.close);
  await pipeline.api("POST", "/merchants", { profile: merchant.profile });
  return merchant;
}

/** Signals a runner that is under load, and gives the ids of the deliveries that it acknowledged. */
async function acknowledgedUntil(signal, dev) {
  const merchant = await merchantOf(dev);
  const acknowledged: string[] = [];
  const otherStatuses = new Set<number>();

  const sendUntilGone = async () => {
    for (;;) {
      const receipt = await merchant.send(dev.webhookUrl, newOrder()).catch(() => undefined);
      if (!receipt) return;
      if (receipt.status !== 200) otherStatuses.add(receipt.status);
      // Twice, as it comes from both the terminal and npm, and with the senders still in full flow.
      else if ([300, 305].includes(acknowledged.push(String(receipt.deliveryId)))) dev.signalGroup(signal);
    }
  };
  await Promise.all(Array.from({ length: 24 }, sendUntilGone));
  expect([...otherStatuses].filter((status) => status !== 503)).toEqual([]);
  expect(acknowledged.length).toBeGreaterThanOrEqual(300);
  return acknowledged;
}

async function notApplied(ids, options) {
  const pipeline = await startWorkers({ cron: "manual", ...options });
  onTestFinished(pipeline.stop);
  await pipeline.settle();
  const { rows } = await pipeline.api("POST", "/query", {
    sql: "SELECT json_group_array(id) FROM deliveries WHERE outcome = 'applied'",
  });
  const applied = new Set(JSON.parse(rows[0][0]));
  return ids.filter((id) => !applied.has(id));
}

test.each(["SIGINT", "SIGTERM"] as const)("nothing acknowledged is missing after %s under load", async (signal) => {
  const folder = temporaryFolder();
  const dev = await startDev(folder);
  const acknowledged = await acknowledgedUntil(signal, dev);
  expect(await dev.exited).toBe(0);

  // The next runner has no chance to finish the work: the deliveries must be in D1 already.
  const build = structuredClone(await loadBuild());
  build.configs.consumer.consumers = [];
  expect(await notApplied(acknowledged, { stateDir: join(folder, ".waybill"), build })).toEqual([]);
});

test("nothing acknowledged is missing after kill -9 under load and a restart", async () => {
  const folder = temporaryFolder();
  const dev = await startDev(folder);
  const acknowledged = await acknowledgedUntil("SIGKILL", dev);
  await eventually(async () => expect(await findRunner(join(folder, ".waybill"))).toBeUndefined());
  expect(await notApplied(acknowledged, { stateDir: join(folder, ".waybill") })).toEqual([]);
});

test("a stop waits for a batch that is still filling, and sends its notifications", async () => {
  const pipeline = await startWorkers({ cron: "manual", batchTimeoutSeconds: 1 });
  const merchant = await merchantOf(pipeline);
  const subscriber = await startRecorder();
  onTestFinished(subscriber.close);
  await pipeline.api("POST", "/subscriptions", { channel: "webhook", url: subscriber.origin });
  await merchant.send(pipeline.webhookUrl, newOrder());
  await pipeline.stop();
  expect(subscriber.requests.map(({ body }) => JSON.parse(body).type)).toEqual(["order.created"]);
});

test("notifications that were being sent at kill -9 arrive in sequence after a restart", async () => {
  const folder = temporaryFolder();
  const dev = await startDev(folder);
  const merchant = await merchantOf(dev);
  const arrived: string[] = [];
  let isHanging = true;
  const subscriber = await startRecorder(({ body }) => {
    if (isHanging) return new Promise(() => {});
    arrived.push(JSON.parse(body).type);
    return {};
  });
  onTestFinished(subscriber.close);
  await dev.api("POST", "/subscriptions", { channel: "webhook", url: subscriber.origin });
  await dev.deliver(await merchant.sign(dev.webhookUrl, withEvent(newOrder(), { type: "shipped" })));
  await eventually(() => expect(subscriber.requests).toHaveLength(1));

  dev.signalGroup("SIGKILL");
  await dev.exited;
  await eventually(() => expect(fetch(`${dev.edge}/healthz`)).rejects.toThrow());
  isHanging = false;
  await startDev(folder, { WAYBILL_PORT: new URL(dev.edge).port });

  await eventually(() => expect(arrived).toEqual(["order.created", "fulfillment.shipped"]));
  expect(subscriber.requests[1].headers["webhook-id"]).toBe(subscriber.requests[0].headers["webhook-id"]);
});

test("a delivery that is waiting for a retry at a stop is consumed after the next start", async () => {
  const stateDir = temporaryFolder();
  const setUp = await startWorkers({ stateDir });
  const merchant = await merchantOf(setUp);
  await setUp.stop();

  const build = structuredClone(await loadBuild());
  const contents = "export default { queue: (batch) => batch.retryAll({ delaySeconds: 3600 }) }";
  build.modules.consumer = [{ type: "ESModule", path: "index.js", contents }];
  const failing = await startWorkers({ stateDir, build, cron: "manual" });
  const { deliveryId, request } = await merchant.send(failing.webhookUrl, newOrder({ label: "café ☕" }));
  await failing.stop();

  const mended = await startWorkers({ stateDir });
  onTestFinished(mended.stop);
  expect((await eventually(() => mended.api("GET", `/deliveries/${deliveryId}`))).outcome).toBe("applied");
  expect((await mended.request("GET", `/deliveries/${deliveryId}/body`)).text).toBe(
    Buffer.from(request.body).toString(),
  );
});
