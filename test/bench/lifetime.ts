import { deliveryOf } from "./consumer.ts";
import { createMeter, type Rows } from "./d1-meter.ts";
import { driverOf, withDriver } from "./driver.ts";
import { type Figure, sum, whole } from "./figure.ts";
import { merchantOf, STEPS, variedOrder } from "./orders.ts";
import { leaveRoomIn, MANY_DATABASES, numbersIn, requireEvenSpread } from "./spread.ts";
import { databasesOf, onDatabases, withWorkerd } from "./workbench.ts";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

const PENDING = "SELECT count(*) FROM notifications WHERE state = 'pending'";

interface Lifetime {
  webhooks: number;
  /** What each part of the life read and wrote. */
  parts: Record<"registering" | "delivering" | "sending" | "retention", Rows[]>;
  storedBytes: number;
  /** The bodies as they are stored, and what the database shrank by when they expired. */
  bodyBytes: number;
  freedBytes: number;
}

/**
 * Takes orders through all that the docs advise, under the default settings: a registration of the checkout, another of
 * the order, five webhooks, a subscriber to everything, and the cron until nothing but tombstones is left.
 */
function live(orders: number, batchSize: number, databaseCount = 1): Promise<Lifetime> {
  const meter = createMeter();
  const workers = withDriver(onDatabases(databaseCount, meter.worker("consumer", "consumer", "db")));
  return withWorkerd({ workers, migrate: ["consumer"] }, async (miniflare) => {
    const driver = driverOf(miniflare, "consumer");
    const databases = await databasesOf(miniflare, "consumer");
    const numberOf = async (query: string): Promise<number> => sum(await numbersIn(databases, query));
    const size = async (): Promise<number> =>
      sum(await Promise.all(databases.map(async (db) => (await db.prepare("SELECT 1").run()).meta.size_after)));

    /** Repeats `work` until `left` counts nothing. */
    async function until(left: string, work: () => Promise<unknown>): Promise<void> {
      for (let round = 0; (await numberOf(left)) > 0; round++) {
        if (round === 500) throw new Error(`This never came to zero: ${left}`);
        await work();
      }
    }
    const cron = (): Promise<void> => {
      meter.skip(5 * MINUTE);
      return driver.cron(databaseCount);
    };
    async function send(): Promise<void> {
      for (const [database, pending] of (await numbersIn(databases, PENDING)).entries()) {
        if (pending > 0) await driver.notify(database);
      }
    }
    async function register(n: number): Promise<void> {
      const { id, checkout_id } = variedOrder(n, 0);
      const buyer = { email: `buyer-${n}@mail.example`, locale: "en-GB" };
      await leaveRoomIn(databases[0], n % databaseCount);
      await driver.run("register", { merchant: merchantOf(n), checkout_id, reference: `buyer-${n}`, buyer });
      await driver.run("register", { merchant: merchantOf(n), checkout: { id: checkout_id, order: { id } } });
    }

    await driver.subscribe();
    await driver.cron(databaseCount);
    const empty = await size();
    const parts: Lifetime["parts"] = { registering: [], delivering: [], sending: [], retention: [] };
    const count = async (part: keyof typeof parts, work: () => Promise<unknown>): Promise<number> =>
      parts[part].push(await meter.rowsOf(work));

    for (let first = 0; first < orders; first += batchSize) {
      const numbers = Array.from({ length: batchSize }, (_, n) => first + n);
      for (const n of numbers) await count("registering", () => register(n));
      for (let step = 0; step < STEPS; step++) {
        await driver.load(numbers.map((n) => deliveryOf(n, step)));
        await count("delivering", () => driver.consume());
        await count("sending", () => until(PENDING, send));
      }
    }
    await requireEvenSpread(databases);
    await leaveRoomIn(databases[0]);
    await count("registering", cron);
    const applied = await numberOf("SELECT count(*) FROM deliveries WHERE outcome = 'applied'");
    if (applied !== orders * STEPS) throw new Error(`Only ${applied} deliveries were applied`);

    const full = await size();
    const bodyBytes = await numberOf("SELECT sum(length(deflated)) FROM delivery_bodies");
    meter.skip(31 * DAY);
    await count("retention", () => until("SELECT count(*) FROM delivery_bodies", cron));
    const freedBytes = full - (await size());
    meter.skip(150 * DAY);
    const left = [
      "orders",
      "deliveries",
      "changes",
      "notifications",
      "registrations",
      "order_terms",
      "lookups",
      "trash",
    ];
    await count("retention", () =>
      until(`SELECT ${left.map((each) => `(SELECT count(*) FROM ${each})`).join("+")}`, cron),
    );
    return { webhooks: applied, parts, storedBytes: full - empty, bodyBytes, freedBytes };
  });
}

function rowsFigure(name: string, { parts, webhooks }: Lifetime, kind: "read" | "written"): Figure {
  const shares = Object.entries(parts).map(([part, rows]) => ({
    part,
    rows: sum(rows.map((each) => each[kind])) / webhooks,
  }));
  return {
    name,
    value: sum(shares.map(({ rows }) => rows)),
    detail: shares.map(({ part, rows }) => `${part} ${rows.toFixed(1)}`).join(", "),
  };
}

export async function measureLifetime(): Promise<Figure[]> {
  const batched = await live(400, 100);
  const { webhooks, storedBytes, bodyBytes, freedBytes } = batched;
  const one = rowsFigure("rows_lifetime", batched, "written");
  const many = rowsFigure("databases_rows", await live(400, 100, MANY_DATABASES), "written");
  return [
    one,
    { ...many, value: many.value / one.value, detail: `${many.value.toFixed(1)}: ${many.detail}` },
    rowsFigure("rows_lifetime_alone", await live(20, 1), "written"),
    rowsFigure("rows_read_lifetime", batched, "read"),
    {
      name: "bytes_per_webhook",
      value: storedBytes / webhooks,
      detail: `${whole((storedBytes - freedBytes) / webhooks)} once its body has expired`,
    },
    {
      name: "body_bytes_returned",
      value: freedBytes / bodyBytes,
      detail: `${whole(freedBytes / webhooks)} bytes freed of ${whole(bodyBytes / webhooks)} stored`,
    },
  ];
}
