import type { V4WorkerOptions } from "miniflare";
import { type Delivery, type Driver, driverOf, withDriver } from "./driver.ts";
import { alternate, type Figure, ratioOf, secondsOf, sum, whole } from "./figure.ts";
import { longOrder, merchantOf, STEPS, variedOrder } from "./orders.ts";
import { releasedBuild } from "./release.ts";
import { builtWorker, withWorkerd } from "./workbench.ts";

export const deliveryOf = (n: number, step: number): Delivery => ({
  merchant: merchantOf(n),
  order: variedOrder(n, step),
});

/** The deliveries of orders that each run through their whole lifecycle, a hundred orders at a time. */
function lifecycleStream(): (count: number) => Delivery[] {
  let sent = 0;
  return (count) =>
    Array.from({ length: count }, () => {
      const index = sent++;
      return deliveryOf(Math.floor(index / (100 * STEPS)) * 100 + (index % 100), Math.floor(index / 100) % STEPS);
    });
}

export interface Timing {
  deliveries: number;
  seconds: number;
}

export async function timeConsuming(driver: Driver, deliveries: Delivery[], batchSize?: number): Promise<Timing> {
  await driver.load(deliveries);
  return { deliveries: deliveries.length, seconds: await secondsOf(() => driver.consume(batchSize)) };
}

export const rateOf = (timings: Timing[]): number =>
  sum(timings.map((each) => each.deliveries)) / sum(timings.map((each) => each.seconds));

/** Full batches against the released consumer's, each on its own schema, and against one message a transaction. */
export function measureConsumer(): Promise<Figure[]> {
  const release = releasedBuild();
  const workers = withDriver(
    builtWorker("consumer", "batched", "batched"),
    builtWorker("consumer", "single", "single"),
    { ...builtWorker("consumer", "released", "released"), modules: release.modules.consumer } as V4WorkerOptions,
  );
  return withWorkerd({ workers, migrate: ["batched", "single"] }, async (miniflare) => {
    const db = await miniflare.getD1Database("DB", "released");
    await db.batch(release.migrations.flatMap(({ statements }) => statements.map((sql) => db.prepare(sql))));
    const side = async (name: string, count: number, batchSize: number): Promise<() => Promise<Timing>> => {
      const [driver, next] = [driverOf(miniflare, name), lifecycleStream()];
      await driver.subscribe();
      await driver.cron();
      return () => timeConsuming(driver, next(count), batchSize);
    };
    const rounds = await alternate(STEPS, {
      batched: await side("batched", 500, 100),
      single: await side("single", 100, 1),
      released: await side("released", 500, 100),
    });
    const against = (name: string, other: "single" | "released"): Figure =>
      ratioOf(
        name,
        rounds,
        [({ batched }) => rateOf(batched), (round) => rateOf(round[other])],
        (a, b) => `${whole(a)}/s against ${whole(b)}/s`,
      );
    return [against("consumer_speedup", "released"), against("consumer_batching", "single")];
  });
}

export function measureLargeOrders(): Promise<Figure[]> {
  return withWorkerd(
    { workers: withDriver(builtWorker("consumer", "consumer", "db")), migrate: ["consumer"] },
    async (miniflare) => {
      const driver = driverOf(miniflare, "consumer");
      await driver.subscribe();
      await driver.cron();
      /** The order with all its events but the last, and then whole. */
      const timeOrder = (events: number) => async (): Promise<number> => {
        const id = crypto.randomUUID();
        const snapshots = [events - 1, events].map((count) => ({
          merchant: merchantOf(0),
          order: longOrder(id, count),
        }));
        return (await timeConsuming(driver, snapshots, 1)).seconds * 1000;
      };
      const rounds = await alternate(2, { long: timeOrder(10_000), short: timeOrder(1000) });
      return [
        ratioOf(
          "large_order_growth",
          rounds,
          [({ long }) => sum(long) / 2, ({ short }) => sum(short) / 2],
          (a, b) => `${whole(a)} ms against ${whole(b)} ms`,
        ),
      ];
    },
  );
}
