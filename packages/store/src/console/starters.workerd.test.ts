import { env } from "cloudflare:workers";
import { beforeAll, expect, test } from "vitest";
import { moreDatabases } from "../routing/databases.fixture.ts";
import { sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import { runQuery } from "./run-query.ts";
import { STARTER_QUERIES } from "./starters.ts";

const DAY = 86_400;
const NOW = Math.floor(Date.now() / 1000);
const dayOf = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 10);

/** Spread unevenly, so that an average of the databases' averages is wrong. */
const ORDERS = [
  { database: 0, total: 1000, refund: 500, days: 9, ms: 100 },
  { database: 1, total: 2000, days: 1, ms: 10 },
  { database: 1, total: 3000, days: 2, ms: 11 },
  { database: 1, total: 500, silent: 4 },
  { database: 2, total: 1500, refund: 100, silent: 7 },
];

function add(db, { total, refund, days, silent, ms = null }, index) {
  const key = `order${index}`;
  const shipped = NOW - (silent ?? 20) * DAY;
  const delivered = days ? shipped + days * DAY : null;
  const status = days ? "delivered" : "shipped";
  const parcels = [[key, "Post", shipped, delivered, status, delivered ?? shipped, status, 0]];
  const adjustment = { id: "a", status: "completed", totals: [{ type: "total", amount: -refund }] };
  return transact(db, [
    sql`INSERT INTO orders (key, merchant, order_id, status, phase, currency, total, registered, deleted, version,
        sequence, created_at, updated_at, snapshot_size, shipments)
      VALUES (${key}, 'shop', ${key}, ${status}, 'open', 'USD', ${total}, 0, 0, 1, 1, ${NOW * 1000}, 0, 0,
        ${JSON.stringify(parcels)})`,
    sql`INSERT INTO changes (position, order_key, sequence, type, merchant, recorded_at, body)
      VALUES (${index}, ${key}, 1, ${refund ? "adjustment.refund.completed" : "order.created"}, 'shop', 0,
        ${JSON.stringify({ data: { adjustment } })})`,
    sql`INSERT INTO notifications (subscription_id, change_position, state, sent_at, sent_ms)
      VALUES ('sub', ${index}, ${ms ? "delivered" : "failed"}, ${ms && 1}, ${ms})`,
  ]);
}

const ANSWERS = {
  "Time to delivery by carrier": [{ carrier: "Post", average_days: 4, longest_days: 9 }],
  "Refund rate by merchant and currency": [
    { merchant: "shop", currency: "USD", orders: 5, percent_of_orders: 40, percent_of_value: 7.5 },
  ],
  "Stuck shipments": [
    ["order4", 7],
    ["order3", 4],
  ].map(([key, silent_days]) => ({
    order_key: key,
    label: null,
    carrier: "Post",
    tracking_number: key,
    last_event: "shipped",
    silent_days,
  })),
  "New orders by day": [{ day: dayOf(NOW), orders: 5 }],
  "Orders by status": [
    { status: "delivered", orders: 3 },
    { status: "shipped", orders: 2 },
  ],
  "Subscriber health": [{ subscription_id: "sub", notifications: 5, failed: 2, retried: 0, average_ms: 40 }],
};

let one: object, three: object;

beforeAll(async () => {
  const { DB_3, ...others } = await moreDatabases(4);
  [one, three] = [{ DB: DB_3 }, { DB: env.DB, ...others }];
  for (const [index, order] of ORDERS.entries()) {
    await add(DB_3, order, index);
    await add(Object.values(three)[order.database], order, index);
  }
});

test.each(STARTER_QUERIES)("$name has one answer, however the orders are spread", async (starter) => {
  const answer = ANSWERS[starter.name];
  const expected = { columns: Object.keys(answer[0]), rows: answer.map(Object.values), covers: "all" };
  expect(await runQuery(one, starter)).toMatchObject(expected);
  expect(await runQuery(three, starter)).toMatchObject(expected);
});
