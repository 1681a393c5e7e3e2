import { createMeter, type Rows } from "./d1-meter.ts";
import { type Delivery, type Driver, driverOf, withDriver } from "./driver.ts";
import { alternate, type Figure, median, ratioOf, secondsOf, sum, whole } from "./figure.ts";
import { longOrder, merchantOf, STEPS, variedOrder } from "./orders.ts";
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

export function measureBatching(): Promise<Figure[]> {
  const names = ["batched", "single"];
  const workers = withDriver(...names.map((name) => builtWorker("consumer", name, name)));
  return withWorkerd({ workers, migrate: names }, async (miniflare) => {
    const side = async (name: string, count: number, batchSize: number): Promise<() => Promise<Timing>> => {
      const [driver, next] = [driverOf(miniflare, name), lifecycleStream()];
      await driver.subscribe();
      return () => timeConsuming(driver, next(count), batchSize);
    };
    const rounds = await alternate(STEPS, {
      batched: await side("batched", 500, 100),
      single: await side("single", 100, 1),
    });
    return [
      ratioOf(
        "consumer_batching",
        rounds,
        [({ batched }) => rateOf(batched), ({ single }) => rateOf(single)],
        (a, b) => `${whole(a)}/s against ${whole(b)}/s`,
      ),
    ];
  });
}

export function measureLargeOrders(): Promise<Figure[]> {
  return withWorkerd(
    { workers: withDriver(builtWorker("consumer", "consumer", "db")), migrate: ["consumer"] },
    async (miniflare) => {
      const driver = driverOf(miniflare, "consumer");
      await driver.subscribe();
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

function withOnlyEventsNew(n: number, step: number): Delivery {
  return { merchant: merchantOf(n), order: { ...variedOrder(n, 0), fulfillment: variedOrder(n, step).fulfillment } };
}

/**
 * The mean over a parcel's four events. The first brings a new tracking number, and all but the second a new status.
 */
export function measureRowsWritten(): Promise<Figure[]> {
  const meter = createMeter();
  return withWorkerd(
    { workers: withDriver(meter.worker("consumer", "consumer", "db")), migrate: ["consumer"] },
    async (miniflare) => {
      const driver = driverOf(miniflare, "consumer");
      await driver.subscribe(["fulfillment.*"]);
      const db = await miniflare.getD1Database("DB", "consumer");
      let orders = 0;

      /** The rows per delivery of each step of a lifecycle, from the creation on. */
      async function lifecycle(count: number): Promise<Rows[]> {
        const steps: Rows[] = [];
        for (let step = 0; step < STEPS; step++) {
          await driver.load(Array.from({ length: count }, (_, n) => withOnlyEventsNew(orders + n, step)));
          const { read, written, bytes } = await meter.rowsOf(() => driver.consume().then(driver.notify));
          steps.push({ read: read / count, written: written / count, bytes });
        }
        orders += count;
        const delivered = await db
          .prepare("SELECT count(*) AS count FROM notifications WHERE state = 'delivered'")
          .first("count");
        if (delivered !== orders * (STEPS - 1)) throw new Error(`Only ${delivered} notifications were delivered`);
        return steps;
      }

      const alone = await lifecycle(1);
      const batched: Rows[][] = [];
      for (let round = 0; round < 5; round++) batched.push(await lifecycle(100));
      const perUpdate = (steps: Rows[], kind: keyof Rows): number =>
        sum(steps.slice(1).map((rows) => rows[kind])) / (STEPS - 1);
      const [first, last] = [alone.at(-1)?.bytes ?? 0, batched.at(-1)?.at(-1)?.bytes ?? 0];
      return [
        {
          name: "rows_written",
          value: perUpdate(alone, "written"),
          detail: `one at a time; by event ${alone
            .slice(1)
            .map(({ written }) => written)
            .join(", ")}; a new order ${alone[0]?.written}`,
        },
        {
          name: "rows_written_batched",
          value: median(batched.map((steps) => perUpdate(steps, "written"))),
          detail: "in batches of 100",
        },
        {
          name: "rows_read_batched",
          value: median(batched.map((steps) => perUpdate(steps, "read"))),
          detail: "in batches of 100",
        },
        {
          name: "stored_kib_per_order",
          value: (last - first) / (orders - 1) / 1024,
          detail: `${STEPS} deliveries with their bodies`,
        },
      ];
    },
  );
}
