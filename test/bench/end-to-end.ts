import { setTimeout as sleep } from "node:timers/promises";
import { postWebhook, type SignedWebhook, startMerchant } from "@waybill/cli";
import { eventually, startPipeline, startRecorder } from "../support/pipeline.ts";
import { type Figure, median, quantile, secondsOf, whole } from "./figure.ts";
import { JOURNEY, STEPS, variedOrder } from "./orders.ts";

const BURST = 2000;
const CONNECTIONS = 20;
const SECONDS_PER_ROUND = 5;
const SUBSCRIBER_MS = 200;

/** The orders under way at once. Each gets its next webhook after all the others have had theirs. */
const OPEN_ORDERS = 100;

/** One webhook, named by its order and the number of events in it. */
type Named = [name: string, webhook: SignedWebhook];

/** All three Workers, the queues with their deployed batch timeouts, and a subscriber to everything that takes 200 ms. */
export async function measureEndToEnd(): Promise<Figure[]> {
  const notifiedAt = new Map<string, number>();
  const subscriber = await startRecorder(async ({ body }) => {
    const { type, data } = JSON.parse(body);
    const step = type === "order.created" ? 0 : JOURNEY.indexOf(data.event?.type) + 1;
    if (step > 0 || type === "order.created") notifiedAt.set(`${data.order.id} ${step}`, performance.now());
    await sleep(SUBSCRIBER_MS);
    return {};
  });
  const [pipeline, merchant] = await Promise.all([
    startPipeline({ batchTimeoutSeconds: 1, cron: "manual" }),
    startMerchant(),
  ]);
  let sent = 0;

  function prepare(count: number): Promise<Named[]> {
    const webhooks = Array.from({ length: count }, async (): Promise<Named> => {
      const index = sent++;
      const step = Math.floor(index / OPEN_ORDERS) % STEPS;
      const order = variedOrder(Math.floor(index / (OPEN_ORDERS * STEPS)) * OPEN_ORDERS + (index % OPEN_ORDERS), step);
      return [`${order.id} ${step}`, await merchant.sign(pipeline.webhookUrl, order)];
    });
    return Promise.all(webhooks);
  }

  async function post(webhook: SignedWebhook): Promise<number> {
    const { status } = await postWebhook(webhook);
    if (status !== 200) throw new Error(`The edge answered ${status}`);
    return performance.now();
  }

  const allNotified = (): Promise<void> =>
    eventually(() => {
      if (notifiedAt.size < sent) throw new Error(`${notifiedAt.size} of ${sent} webhooks were notified`);
    }, 120);

  /** Webhooks a second from the first request of a burst to its last notification. */
  async function peakRate(): Promise<number> {
    const waiting = await prepare(BURST);
    const keepPosting = async (): Promise<void> => {
      for (let next = waiting.shift(); next; next = waiting.shift()) await post(next[1]);
    };
    return (
      BURST / (await secondsOf(() => Promise.all(Array.from({ length: CONNECTIONS }, keepPosting)).then(allNotified)))
    );
  }

  /** Requests go out on the clock, whether or not earlier ones have been answered. */
  async function p99At(rate: number): Promise<number> {
    const webhooks = await prepare(Math.round(rate * SECONDS_PER_ROUND));
    const acknowledgedAt = await Promise.all(
      webhooks.map(([, webhook], index) => sleep((index * 1000) / rate).then(() => post(webhook))),
    );
    await allNotified();
    return (
      quantile(
        webhooks.map(([id], index) => (notifiedAt.get(id) ?? Infinity) - (acknowledgedAt[index] ?? 0)),
        0.99,
      ) / 1000
    );
  }

  try {
    await pipeline.api("POST", "/merchants", { profile: merchant.profile });
    await pipeline.api("POST", "/subscriptions", {
      channel: "webhook",
      url: subscriber.origin,
    });
    await pipeline.tick();
    await peakRate();
    const peak = await peakRate();
    const rounds: number[] = [];
    for (let round = 0; round < 5; round++) rounds.push(await p99At(peak / 2));
    return [
      { name: "end_to_end_p99_s", value: median(rounds), detail: `at ${whole(peak / 2)}/s, half of ${whole(peak)}/s` },
    ];
  } finally {
    await Promise.all([pipeline.stop(), merchant.close(), subscriber.close()]);
  }
}
