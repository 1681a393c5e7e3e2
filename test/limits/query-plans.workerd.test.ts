import { notificationIdOf } from "@waybill/contracts";
import { expect, test } from "vitest";
import {
  DAY,
  event,
  keyOf,
  MERCHANT,
  order,
  select,
  startConsumer,
} from "../../workers/consumer/src/consumer.fixture.ts";

/** These have a row per merchant, subscription, database, chore or kind of mark, however many orders there are. */
const SMALL_TABLES = ["merchants", "subscriptions", "episodes", "marks", "chains", "conflicts", "databases"];

/** Takes the consumer through everything it does. */
async function exercise(consumer) {
  const delivered = order({ events: [event(1, "delivered")], note: "n".repeat(110_000) });
  const { id } = await consumer.subscribe({ rate_limit: 100 });
  await consumer.subscribe({ channel: "email", url: undefined, to: "buyer" });
  await consumer.run("register", {
    merchant: "alias.example",
    order_id: "501",
    checkout_id: "c",
    reference: "buyer-1",
  });
  await consumer.run("register", { merchant: MERCHANT, order_id: "awaited", reference: "buyer-2", buyer: null });
  await consumer.run("saveRecipient", { email: "buyer@mail.example", unsubscribed: false });
  await consumer.deliver(order());
  await consumer.run("saveMerchant", { profile: MERCHANT, aliases: ["alias.example"], orders: "any", poll_minutes: 5 });
  for (const body of [delivered, { ...delivered, checkout_id: "other" }, order(), order({ id: "open" }), "{"])
    await consumer.deliver(body);
  await consumer.receive("dead-letters", [await consumer.message(order({ id: "dead" }))]);
  await consumer.message(delivered);
  consumer.answer = () => new Response("", { status: 410 });
  await consumer.send();
  await consumer.run("updateSubscription", id, { state: "active" });
  await consumer.run("replaySubscription", id, 0);
  const [{ position }] = await select("SELECT position FROM changes LIMIT 1");
  await consumer.run("retryNotification", notificationIdOf(id, position));
  await consumer.run("replayDeliveries", { outcome: "invalid" });
  await consumer.run("replayDeliveries", { ids: ["dlv_1"] });
  await consumer.run("rotateSecret", id);
  consumer.answer = () => new Response();
  for (const days of [1, 8, 31, 181, 1]) {
    consumer.skip(days * DAY);
    await consumer.sweep();
    await consumer.send();
  }
  await consumer.run("eraseOrder", keyOf("open"));
  await consumer.run("eraseReference", "buyer-2");
  await consumer.run("deleteSubscription", id);
}

/** The steps of a statement's program that walk a growing table or one of its indexes from end to end. */
async function scansIn({ sql, parameters }, tableOfPage) {
  const program = await select(`EXPLAIN ${sql}`, ...parameters);
  const tableOfCursor = new Map();
  const scans = [];
  for (const [index, { opcode, p1, p2 }] of program.entries()) {
    if (/^(OpenRead|OpenWrite|ReopenIdx)$/.test(opcode)) tableOfCursor.set(p1, tableOfPage.get(p2));
    else if (opcode.startsWith("Open") || opcode === "SorterOpen") tableOfCursor.delete(p1);
    // `Last` is left out: it is how max(position) reads one row.
    const table = opcode === "Rewind" && tableOfCursor.get(p1);
    if (table && !SMALL_TABLES.includes(table))
      scans.push(`${table} at step ${index} of ${sql.replace(/\s+/g, " ").slice(0, 150)}`);
  }
  return scans;
}

test("no statement of the consumer scans a table that grows", async () => {
  const consumer = await startConsumer();
  const statements = new Map();
  consumer.around = (call, proceed) => {
    for (const statement of call.statements ?? []) statements.set(statement.sql, statement);
    return proceed();
  };
  await exercise(consumer);
  const tableOfPage = new Map(
    (await select("SELECT rootpage, tbl_name FROM sqlite_master")).map((row) => [row.rootpage, row.tbl_name]),
  );

  expect(await scansIn({ sql: "SELECT 1 FROM orders WHERE label = 'x'", parameters: [] }, tableOfPage)).toHaveLength(1);
  expect(statements.size).toBeGreaterThan(90);
  const scans = await Promise.all([...statements.values()].map((statement) => scansIn(statement, tableOfPage)));
  expect(scans.flat()).toEqual([]);
});
