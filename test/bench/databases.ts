import type { Miniflare } from "miniflare";
import { deliveryOf, rateOf, type Timing, timeConsuming } from "./consumer.ts";
import { driverOf, withDriver } from "./driver.ts";
import { alternate, type Figure, ratioOf, sum, whole } from "./figure.ts";
import { STEPS } from "./orders.ts";
import { leaveRoomIn, MANY_DATABASES, numbersIn, requireEvenSpread } from "./spread.ts";
import { builtWorker, databasesOf, onDatabases, withWorkerd } from "./workbench.ts";

const ORDERS_PER_ROUND = 400;
const UPDATES = STEPS - 1;

/** Each turn times one update to each of a round's orders. They are stored first, neighbours in different databases. */
async function updatesIn(miniflare: Miniflare, consumer: string): Promise<() => Promise<Timing>> {
  const driver = driverOf(miniflare, consumer);
  const databases = await databasesOf(miniflare, consumer);
  await driver.subscribe();
  await driver.cron(databases.length);

  async function store(orders: number[]): Promise<void> {
    for (const number of databases.keys()) {
      await leaveRoomIn(databases[0], number);
      await driver.load(orders.filter((n) => n % databases.length === number).map((n) => deliveryOf(n, 0)));
      await driver.consume();
    }
    await leaveRoomIn(databases[0]);
    await requireEvenSpread(databases);
  }

  let turns = 0;
  return async () => {
    const [round, step] = [Math.floor(turns / UPDATES), (turns % UPDATES) + 1];
    const orders = Array.from({ length: ORDERS_PER_ROUND }, (_, n) => round * ORDERS_PER_ROUND + n);
    if (step === 1) await store(orders);
    const timing = await timeConsuming(
      driver,
      orders.map((n) => deliveryOf(n, step)),
    );
    turns += 1;
    const applied = sum(await numbersIn(databases, "SELECT count(*) FROM deliveries WHERE outcome = 'applied'"));
    if (applied !== (turns + round + 1) * ORDERS_PER_ROUND) throw new Error(`Only ${applied} deliveries were applied`);
    return timing;
  };
}

/** Updates in full batches, every one of which reaches every database, against the same in one database. */
export function measureDatabases(): Promise<Figure[]> {
  const workers = withDriver(
    onDatabases(MANY_DATABASES, builtWorker("consumer", "many", "many")),
    builtWorker("consumer", "one", "one"),
  );
  return withWorkerd({ workers, migrate: ["many", "one"] }, async (miniflare) => {
    const rounds = await alternate(UPDATES, {
      many: await updatesIn(miniflare, "many"),
      one: await updatesIn(miniflare, "one"),
    });
    return [
      ratioOf(
        "databases_16",
        rounds,
        [({ many }) => rateOf(many), ({ one }) => rateOf(one)],
        (a, b) => `${whole(a)}/s against ${whole(b)}/s`,
      ),
    ];
  });
}
