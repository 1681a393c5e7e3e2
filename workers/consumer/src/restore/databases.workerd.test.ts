import { describe, expect, test } from "vitest";
import {
  DAY,
  databasesWhere,
  event,
  keyOf,
  MERCHANT,
  MINUTE,
  objectKeys,
  order,
  select,
  selectIn,
  startConsumer,
  tableNames,
} from "../consumer.fixture.ts";
import { databasesOfOrder, startSeveral } from "../databases/databases.fixture.ts";
import { backUp, beginRestore, restore } from "./restore.fixture.ts";

const shipped = { events: [event(1, "shipped")] };
const large = { note: "x".repeat(120_000) };
const EMAIL = "buyer@mail.example";

const placesOf = (...ids) => Promise.all(ids.map((id) => databasesOfOrder(id)));

async function tablesWith(text) {
  const tables = [];
  for (const name of await tableNames()) {
    if (JSON.stringify(await select(`SELECT * FROM ${name}`)).includes(text)) tables.push(name);
  }
  return tables;
}

const addToken = (reference) =>
  selectIn(
    0,
    "INSERT INTO tokens (id, name, scopes, reference, created_at) VALUES (?1, '', '[]', ?2, 1)",
    `tok_${reference}`,
    reference,
  );

/** Notes what one database holds, and gives the function that puts it back, as Time Travel does. */
async function bookmark(database) {
  const tables = await tableNames();
  for (const name of tables) await selectIn(database, `CREATE TABLE _then_${name} AS SELECT * FROM ${name}`);
  return async () => {
    for (const name of tables) {
      await selectIn(database, `DELETE FROM ${name}`);
      await selectIn(database, `INSERT INTO ${name} SELECT * FROM _then_${name}`);
      await selectIn(database, `DROP TABLE _then_${name}`);
    }
  };
}

describe("a backup of several databases", () => {
  test("is refused by fewer, and goes to the same numbers among more, which the cron has not opened", async () => {
    const source = await startSeveral(3);
    await source.subscribe();
    for (const database of [0, 1, 2]) await source.deliverTo(database, { id: `in-${database}`, ...large });
    const [backup, objects] = [await backUp(source), await objectKeys()];

    const target = await startConsumer();
    await target.bind(2);
    await expect(restore(target, backup)).rejects.toThrow("waybill deploy --databases 3");
    expect([await select("SELECT * FROM marks"), await select("SELECT * FROM databases")]).toEqual([[], []]);

    await target.bind(4);
    const { id } = await restore(target, backup, { replace: false, pause: true });
    expect([await placesOf("in-0", "in-1", "in-2"), await objectKeys()]).toEqual([[[0], [1], [2]], objects]);
    expect(await databasesWhere("SELECT 1 FROM subscriptions WHERE state = 'paused'")).toEqual([0, 1, 2, 3]);
    expect(await databasesWhere("SELECT 1 FROM notifications WHERE state = 'pending'")).toEqual([0, 1, 2]);

    await target.fillOnly(3);
    for (const each of ["in-2", "new"]) {
      await target.deliver(order({ id: each, ...shipped }));
      expect((await target.changes(keyOf(each))).at(-1).id).toMatch(new RegExp(`_${id}$`));
    }
    expect(await placesOf("in-2", "new")).toEqual([[2], [3]]);
  });

  test("fails, as a restore does before it changes anything, if one does not answer", async () => {
    const consumer = await startSeveral();
    const backup = await backUp(consumer);
    consumer.takeDown(2);
    await expect(backUp(consumer)).rejects.toThrow("Network connection lost");
    await expect(beginRestore(consumer, backup)).rejects.toThrow("database 2");
    expect(await databasesWhere("SELECT 1 FROM marks WHERE name = 'restore'")).toEqual([]);
  });

  test("keeps a delivery that moves meanwhile to a database which has been read", async () => {
    const consumer = await startSeveral();
    const alias = "https://alias.example/.well-known/ucp";
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "any" });
    await consumer.fillOnly(2);
    const { id } = await consumer.deliver({ id: "unreadable" }, { signer: alias });
    const backup = await backUp(consumer, {
      async beforePart({ part, database, since }) {
        if (part !== "deliveries" || database !== 2 || since) return;
        await consumer.run("saveMerchant", { profile: MERCHANT, aliases: [alias] });
        await consumer.fillOnly(1);
        await consumer.run("replayDelivery", id);
        expect(await databasesWhere("SELECT 1 FROM deliveries")).toEqual([1]);
      },
    });
    await restore(consumer, backup);
    expect(await select("SELECT id FROM deliveries")).toEqual([{ id }]);
  });
});

describe("a restore", () => {
  test("closes every database, and carries on from wherever a failure left it", async () => {
    const consumer = await startSeveral();
    await consumer.subscribe();
    for (const database of [0, 1, 2]) await consumer.deliverTo(database, { id: `in-${database}` });
    const backup = await backUp(consumer);
    await consumer.run("eraseOrder", keyOf("in-1"));
    await consumer.deliverTo(2, { id: "lost" });
    const [{ last }] = await selectIn(2, "UPDATE changes SET position = position + 5e9 RETURNING position AS last");

    await restore(consumer, backup, { until: "mending" });
    await consumer.sweep();
    await consumer.send().catch(() => {});
    const waiting = await consumer.message(order({ id: "in-2", ...shipped }));
    expect([await consumer.receive("deliveries", [waiting]), consumer.requests]).toEqual([[expect.any(Number)], []]);
    expect(await databasesWhere("SELECT 1 FROM marks WHERE name = 'restore'")).toEqual([0, 1, 2]);

    // Another restore takes its place. Each of these calls takes effect, and is not answered.
    const other = { ...backup, header: { ...backup.header, id: `bak_${"0".repeat(32)}` } };
    for (const [database, text] of [
      [1, "SELECT 'last_change'"],
      [2, 'INTO "changes"'],
      [1, "DELETE FROM orders"],
      [1, "SET name = 'restored'"],
    ]) {
      consumer.around = async (call, proceed) => {
        const result = await proceed();
        if (call.database !== database || !call.statements.some(({ sql }) => sql.includes(text))) return result;
        throw new Error("D1_ERROR: Network connection lost.");
      };
      await expect(restore(consumer, other), text).rejects.toThrow(`database ${database}`);
    }
    consumer.around = (_call, proceed) => proceed();
    await restore(consumer, other);

    expect(await placesOf("in-0", "in-1", "in-2", "lost")).toEqual([[0], [], [2], []]);
    expect(await databasesWhere("SELECT 1 FROM marks WHERE name = 'restore'")).toEqual([]);
    expect(await consumer.receive("deliveries", [waiting])).toEqual(["ack"]);
    expect(await databasesWhere("SELECT 1 FROM changes WHERE position > ?", last)).toEqual([2]);
  });

  test("is not undone by a request of its own that it has overtaken", async () => {
    const consumer = await startSeveral(2);
    await consumer.deliverTo(1);
    const backup = await backUp(consumer);
    const { id } = await beginRestore(consumer, backup);
    const usual = consumer.around;
    consumer.around = async (call, proceed) => {
      if (call.database !== 1 || !call.statements[0].sql.includes('DELETE FROM "orders"')) return proceed();
      consumer.around = usual;
      await restore(consumer, backup);
      return proceed();
    };
    expect((await consumer.run("advanceRestore", id)).stage).toBe("done");
    expect(await placesOf("501")).toEqual([[1]]);
  });

  test("stops a consumer that was routed before it, even once it has finished", async () => {
    const consumer = await startSeveral();
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "any" });
    const backup = await backUp(consumer);
    await consumer.fillOnly(2);
    consumer.beforeNextCommit(() => restore(consumer, backup));
    const message = await consumer.message(order());
    expect(await consumer.receive("deliveries", [message])).toEqual([expect.any(Number)]);

    await consumer.fillOnly(1);
    expect(await consumer.receive("deliveries", [message])).toEqual(["ack"]);
    expect(await placesOf("501")).toEqual([[1]]);
  });

  test("leaves no trash that would delete the snapshot of an order which is now in another database", async () => {
    const source = await startSeveral();
    await source.deliverTo(1, large);
    const backup = await backUp(source);
    const target = await startSeveral();
    for (const more of [{}, shipped]) await target.deliverTo(2, { ...large, ...more });

    await restore(target, backup);
    target.skip(DAY);
    await target.sweep();
    expect(await objectKeys("snapshots/")).toEqual([(await target.order()).snapshot_key]);
  });

  test("brings a shared checkout's copies up to date, and keeps them so", async () => {
    const consumer = await startSeveral();
    const checkout_id = "checkout-501";
    await consumer.registerIn(1, { checkout_id, reference: "first" });
    await consumer.deliverTo(2, { checkout_id: null });
    await consumer.deliverTo(0, shipped);
    const backup = await backUp(consumer);
    await consumer.registerIn(0, { checkout_id, reference: "lost" });

    await restore(consumer, backup);
    expect(await databasesWhere("SELECT 1 FROM shared_checkouts WHERE checkout_id IS NOT NULL")).toEqual([1]);
    await consumer.sweep();
    expect((await consumer.order()).reference).toBe("first");
    await consumer.registerIn(0, { checkout_id, reference: "later" });
    expect((await consumer.order()).reference).toBe("later");
  });
});

describe("an erasure holds", () => {
  test("where the target had placed the order elsewhere than a backup of one database, which has no directory", async () => {
    const ofBuyer = { checkout_id: "no-order-yet", reference: "buyer-1", buyer: { email: EMAIL } };
    const source = await startConsumer();
    await source.run("saveMerchant", { profile: MERCHANT, orders: "any" });
    await source.run("register", { merchant: MERCHANT, ...ofBuyer });
    for (const id of ["501", "kept"]) await source.deliver(order({ id, checkout_id: id }));
    const backup = await backUp(source);
    backup.header.databases = undefined;

    const target = await startSeveral();
    await target.registerIn(1, ofBuyer);
    await target.run("eraseReference", "buyer-1");
    for (const id of ["501", "unknown-to-the-backup"]) {
      await target.deliverTo(2, { id, checkout_id: id });
      await target.run("eraseOrder", keyOf(id));
    }
    expect(await restore(target, backup)).toMatchObject({ erased: 1 });

    expect([await placesOf("501", "kept"), await tablesWith(EMAIL)]).toEqual([[[], [0]], []]);
    for (const late of [{ id: "501" }, { id: "unknown-to-the-backup" }, { id: "late", checkout_id: "no-order-yet" }]) {
      expect((await target.deliverTo(1, late)).outcome, late.id).toBe("erased");
    }
  });

  test("when it was saved from more databases than the target has, and takes only the tokens of buyers who are gone", async () => {
    const source = await startSeveral(2);
    const register = (database, order_id, reference) => source.registerIn(database, { order_id, reference });
    for (const [database, id, reference] of [
      [0, "a", "gone"],
      [1, "b", "gone"],
      [1, "c", "stays"],
      [0, "d", "stays"],
    ]) {
      await register(database, id, reference);
      await source.deliver(order({ id, checkout_id: null }));
    }
    // The checkout is in database 0, and its order with a copy of the registration in 1.
    await source.registerIn(0, { checkout_id: "apart", reference: "gone", buyer: { email: EMAIL } });
    await source.registerIn(0, { checkout_id: "apart", order_id: "b" });
    await Promise.all(["gone", "stays"].map(addToken));
    const backup = await backUp(source);
    await source.grow(4);
    await source.deliverTo(3, { id: "in-3" });
    for (const id of ["c", "in-3"]) await source.run("eraseOrder", keyOf(id));
    await source.run("eraseReference", "gone");
    const erasures = await backUp(source, { erasures_only: true });

    const target = await startSeveral(2);
    await restore(target, erasures);
    expect(await restore(target, backup, { replace: false })).toMatchObject({ erased: 3 });
    expect(await placesOf("a", "b", "c", "d")).toEqual([[], [], [], [0]]);
    expect([await tablesWith(EMAIL), await select("SELECT reference FROM tokens")]).toEqual([
      [],
      [{ reference: "stays" }],
    ]);
    expect((await target.deliverTo(1, { id: "in-3" })).outcome).toBe("erased");
  });
});

describe("restoring the erasures mends what Time Travel did to", () => {
  test("an order database, even from before it was opened", async () => {
    const consumer = await startSeveral(2);
    await consumer.subscribe();
    await consumer.deliverTo(1);
    await consumer.bind(3);
    const travels = [await bookmark(1), await bookmark(2)];
    await consumer.sweep();
    await consumer.deliverTo(2, { id: "lost" });
    await consumer.run("eraseOrder", keyOf());
    const erasures = await backUp(consumer, { erasures_only: true });
    for (const travel of travels) await travel();

    const { id, erased } = await restore(consumer, erasures);
    expect([erased, await placesOf("501")]).toEqual([1, [[]]]);
    await consumer.deliverTo(1, { id: "lost" });
    expect((await consumer.changes(keyOf("lost")))[0].id).toMatch(new RegExp(`_${id}$`));
    expect(await databasesWhere("SELECT 1 FROM notifications")).toEqual([2]);
  });

  test("the main database, with its directory and its list of databases", async () => {
    const consumer = await startSeveral(2);
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "any" });
    const travel = await bookmark(0);
    await consumer.grow(3);
    await consumer.subscribe();
    for (const id of ["kept", "twice", "registered", "erased"]) await consumer.deliverTo(2, { id, checkout_id: id });
    await consumer.run("eraseOrder", keyOf("erased"));
    const erasures = await backUp(consumer, { erasures_only: true });
    await travel();
    consumer.skip(MINUTE);
    await consumer.deliverTo(1, { id: "twice", checkout_id: "twice", ...shipped });
    await consumer.registerIn(1, { order_id: "registered", reference: "buyer-1" });
    expect(await placesOf("twice")).toEqual([[1, 2]]);

    expect(await restore(consumer, erasures)).toMatchObject({ merged: 1 });
    expect([await select("SELECT id FROM subscriptions"), await select("SELECT * FROM notifications")]).toEqual([
      [],
      [],
    ]);
    await consumer.sweep();
    await consumer.deliverTo(1, { id: "kept", checkout_id: "kept", ...shipped });
    expect(await placesOf("kept", "twice")).toEqual([[2], [2]]);
    expect(await consumer.changeTypes(keyOf("twice"))).toEqual(await consumer.changeTypes(keyOf("kept")));
    expect(await databasesWhere("SELECT 1 FROM deliveries")).toEqual([2]);
    expect((await consumer.order(keyOf("registered"))).reference).toBe("buyer-1");
    expect((await consumer.deliverTo(1, { id: "erased" })).outcome).toBe("erased");
  });
});

test("with 64 databases, beginning a restore and taking a turn each stay inside 1,000 statements", async () => {
  const consumer = await startConsumer();
  const backup = await backUp(consumer);
  await consumer.bind(64);
  const counts = [0];
  consumer.around = (call, proceed) => {
    counts[0] += call.statements?.length ?? 0;
    return proceed();
  };
  // With the clock stopped, only its budget ends the turn.
  const now = consumer.now();
  consumer.world.now = () => now;
  const { id } = await beginRestore(consumer, backup);
  counts.unshift(0);
  expect((await consumer.run("advanceRestore", id)).stage).toBe("clearing");
  expect(Math.max(...counts)).toBeLessThan(1000);
});
