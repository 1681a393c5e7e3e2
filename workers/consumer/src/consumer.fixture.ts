// A consumer on the real D1 and R2, with a clock that tests can move and a hook around every call that it makes.
import { env } from "cloudflare:workers";
import { bindingOf, newId, orderKeyOf } from "@waybill/contracts";
import { generateSigningKey, sha256Base64 } from "@waybill/signatures";
import { packDelivery } from "@waybill/store";
import { readChange, storedChange } from "../../../packages/store/src/orders/changes/stored.ts";
import { moreDatabases } from "../../../packages/store/src/routing/databases.fixture.ts";
import { sql } from "../../../packages/store/src/sql/statement.ts";
import { bytesOf } from "../../../packages/ucp/src/order.fixture.ts";
import { runCommand } from "./commands/index.ts";
import { createContext } from "./context.ts";
import { routeBatch } from "./queues.ts";
import { sweep } from "./sweep/index.ts";

export * from "../../../packages/ucp/src/order.fixture.ts";

export { sql };

export const MERCHANT = "https://linen.example/.well-known/ucp";
export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

export const keyOf = (orderId = "501", merchant = MERCHANT) => orderKeyOf(merchant, orderId);

/** The real databases of the latest consumer, by number. */
let databases = [env.DB];

/** Reads or writes one database. */
export async function selectIn(database, sql, ...parameters) {
  const statement = databases[database].prepare(sql).bind(...parameters);
  return (await statement.all()).results;
}

/** The rows of every database together, of which there is one unless the consumer has grown. */
export async function select(sql, ...parameters) {
  return (await Promise.all(databases.map((_, database) => selectIn(database, sql, ...parameters)))).flat();
}

/** The numbers of the databases in which a query finds a row. */
export async function databasesWhere(sql, ...parameters) {
  const found = await Promise.all(databases.map((_, database) => selectIn(database, sql, ...parameters)));
  return found.flatMap((rows, database) => (rows.length > 0 ? database : []));
}

export async function changesWhere(condition) {
  const query = sql`SELECT ${storedChange(sql`changes`)} AS stored FROM changes WHERE ${condition} ORDER BY position`;
  return (await Promise.all(databases.map((db) => query.all(db)))).flat().map(({ stored }) => readChange(stored));
}

export async function tableNames() {
  const own = "name NOT GLOB '_cf*' AND name NOT GLOB 'sqlite*' AND name <> 'd1_migrations'";
  return (await selectIn(0, `SELECT name FROM sqlite_master WHERE type = 'table' AND ${own}`)).map(({ name }) => name);
}

export const objectKeys = async (prefix) => (await env.OBJECTS.list({ prefix })).objects.map(({ key }) => key);

/** Storage is shared by the tests of one file, so each consumer starts by emptying it. */
async function emptyStorage() {
  databases = [env.DB];
  await env.DB.batch((await tableNames()).map((name) => env.DB.prepare(`DELETE FROM ${name}`)));
  for (let keys = await objectKeys(); keys.length > 0; keys = await objectKeys()) await env.OBJECTS.delete(keys);
}

function hookedDatabase(around, database) {
  const db = databases[database];
  const statement = (sql, parameters = []) => {
    const real = () => db.prepare(sql).bind(...parameters);
    const call =
      (method) =>
      (...input) =>
        around({ kind: "d1", database, method, statements: [{ sql, parameters }] }, () => real()[method](...input));
    return {
      sql,
      parameters,
      real,
      bind: (...values) => statement(sql, values),
      first: call("first"),
      all: call("all"),
      run: call("run"),
      raw: call("raw"),
    };
  };
  return {
    prepare: (sql) => statement(sql),
    batch: (statements) =>
      around({ kind: "d1", database, method: "batch", statements }, () =>
        db.batch(statements.map(({ real }) => real())),
      ),
  };
}

/** D1, R2 and queue bindings whose every call goes through `around({ kind, database, method, statements }, proceed)`. */
export function hookedBindings(around, queues) {
  const objects = (method) => [
    method,
    (...input) => around({ kind: "r2", method, input }, () => env.OBJECTS[method](...input)),
  ];
  const queue = ([name, messages]) => [
    name,
    {
      send: (body, options) =>
        around(
          { kind: "queue", method: name, body },
          async () => void messages.push({ body: structuredClone(body), ...options }),
        ),
      sendBatch: (batch) =>
        around({ kind: "queue", method: name, body: batch }, async () => void messages.push(...structuredClone(batch))),
    },
  ];
  return {
    DB: hookedDatabase(around, 0),
    OBJECTS: Object.fromEntries(["get", "put", "list", "delete"].map(objects)),
    ...Object.fromEntries(Object.entries(queues).map(queue)),
  };
}

/** Counts the rows that D1 reads and writes for a consumer from now on. */
export function meterRows(consumer) {
  const rows = { read: 0, written: 0 };
  consumer.around = async (call, proceed) => {
    const result = await proceed();
    // `first` gives no counts, and is used only for reads, so it is safe to repeat.
    const counted = call.method === "first" ? await statementAgain(call) : result;
    for (const { meta } of call.kind === "d1" ? [counted].flat() : []) {
      rows.read += meta.rows_read;
      rows.written += meta.rows_written;
    }
    return result;
  };
  return rows;
}

const statementAgain = ({ database, statements: [{ sql, parameters }] }) =>
  databases[database]
    .prepare(sql)
    .bind(...parameters)
    .all();

export async function startConsumer(settings = {}) {
  await emptyStorage();
  let skipped = 0;
  const consumer = {
    queues: { DELIVERIES: [], NOTIFICATIONS: [], SLOW_NOTIFICATIONS: [], SUBSCRIBER_QUEUE: [], CHORES: [] },
    emails: [],
    /** Outbound requests, each as `{ url, headers, body, at }`. */
    requests: [],
    /** Replace these two to decide what subscribers and merchants answer, and to fail or watch storage calls. */
    answer: () => new Response("ok"),
    around: (_call, proceed) => proceed(),
    now: () => Date.now() + skipped,
    skip: (ms) => {
      skipped += ms;
    },
  };
  consumer.env = {
    ...hookedBindings((call, proceed) => consumer.around(call, proceed), consumer.queues),
    EMAIL: { send: async (email) => void consumer.emails.push(email) },
    WAYBILL_ENCRYPTION_KEY: "an-encryption-key-that-is-only-for-tests",
    WAYBILL_SIGNING_KEY: JSON.stringify(await generateSigningKey()),
    WAYBILL_PUBLIC_URL: "https://edge.example",
    WAYBILL_EMAIL_FROM: "orders@platform.example",
    WAYBILL_RETRY_SCHEDULE: "60,600",
    ...settings,
  };
  consumer.world = {
    now: consumer.now,
    detach: (work) => work,
    async fetch(url, init = {}) {
      const request = {
        ...init,
        url: String(url),
        headers: Object.fromEntries(new Headers(init.headers)),
        at: consumer.now(),
      };
      consumer.requests.push(request);
      return consumer.answer(request);
    },
  };
  const context = () => createContext(consumer.env, consumer.world);

  /** As a deploy does: later invocations have `count` bindings, and those under way keep theirs. The cron opens them. */
  consumer.bind = async (count) => {
    databases = [...databases, ...Object.values(await moreDatabases(count, databases.length))];
    const around = (call, proceed) => consumer.around(call, proceed);
    const bindings = databases.map((_, database) => [bindingOf(database), hookedDatabase(around, database)]);
    consumer.env = { ...consumer.env, ...Object.fromEntries(bindings) };
  };

  consumer.grow = (count) => consumer.bind(count).then(consumer.sweep);

  /** Sends new orders to one database, by telling the others that they have no room. The next cron undoes it. */
  consumer.fillOnly = (database) => selectIn(0, "UPDATE databases SET has_room = (number = ?)", database);

  /** Hands a batch to the consumer, and says what it did with each message: `"ack"`, or the seconds until a retry. */
  consumer.receive = async (queue, bodies, attempts = 1) => {
    const verdicts = bodies.map(() => "ack");
    const messages = bodies.map((body, index) => ({
      id: `message-${index}`,
      body,
      attempts,
      ack() {},
      retry: ({ delaySeconds }) => {
        verdicts[index] = delaySeconds;
      },
    }));
    // The names of a second copy. The tests of whole Workers have those of the first.
    await routeBatch(context(), { queue: `waybill-staging-${queue}`, messages });
    return verdicts;
  };

  /** A message as the edge would queue it. Each arrives a millisecond after the last. */
  consumer.message = async (order, more = {}) => {
    consumer.skip(1);
    const body = bytesOf(order);
    const now = consumer.now();
    const id = newId("dlv", now);
    const envelope = {
      id,
      signer: MERCHANT,
      scheme: "rfc9421",
      receivedAt: now,
      sentAt: now,
      webhookId: id,
      warnings: [],
    };
    return packDelivery(
      env.OBJECTS,
      { ...envelope, digest: await sha256Base64(body), size: body.byteLength, ...more },
      body,
    );
  };

  consumer.delivery = async ({ envelope: { id } }) => {
    const [row] = await select("SELECT * FROM deliveries WHERE id = ?", id);
    return row && { ...row, codes: JSON.parse(row.warnings).map(({ code }) => code) };
  };

  consumer.deliver = async (order, more) => {
    const message = await consumer.message(order, more);
    await consumer.receive("deliveries", [message]);
    return consumer.delivery(message);
  };

  /** Starts a sender for each wake-up call that is not delayed, side by side, and so on for the calls that they make. */
  consumer.answerCalls = async () => {
    const { NOTIFICATIONS, SLOW_NOTIFICATIONS } = consumer.queues;
    const answer = (name, queue) => {
      const calls = queue.splice(0);
      queue.push(...calls.filter(({ delaySeconds }) => delaySeconds));
      return calls
        .filter(({ delaySeconds }) => !delaySeconds)
        .map(({ body }) => consumer.receive(name, [body]).then(consumer.answerCalls));
    };
    const senders = [...answer("notifications", NOTIFICATIONS), ...answer("notifications-slow", SLOW_NOTIFICATIONS)];
    await Promise.allSettled(senders);
    await Promise.all(senders);
  };

  /** Sends whatever is due, whether or not a sender has been woken for it. */
  consumer.send = () => {
    consumer.queues.NOTIFICATIONS.splice(0, Infinity, { body: { format: 1 } });
    consumer.queues.SLOW_NOTIFICATIONS.length = 0;
    return consumer.answerCalls();
  };

  consumer.cron = () => sweep(context());

  /** Follows the chores that have more to do through their queue, until none has. */
  consumer.carryOn = async () => {
    const { CHORES } = consumer.queues;
    while (CHORES.length > 0) await consumer.receive("chores", [CHORES.shift().body]);
  };

  consumer.sweep = () => consumer.cron().then(consumer.carryOn);

  consumer.run = async (name, ...input) => {
    const { value, error } = await runCommand(consumer.env, name, input, consumer.world);
    if (error) throw new Error(`${error.code}: ${error.content}`);
    return value;
  };

  consumer.subscribe = (more = {}) =>
    consumer.run("createSubscription", { channel: "webhook", url: "https://hooks.example/a", ...more });

  consumer.changes = (key = keyOf()) => changesWhere(sql`order_key = ${key}`);
  consumer.changeTypes = async (key) => (await consumer.changes(key)).map(({ type }) => type);
  consumer.order = async (key = keyOf()) => (await select("SELECT * FROM orders WHERE key = ?", key))[0];

  /** Runs `intrude` once, just before the next transaction that writes deliveries. */
  consumer.beforeNextCommit = (intrude, table = "deliveries") => {
    const usual = consumer.around;
    consumer.around = async (call, proceed) => {
      if (!call.statements?.some(({ sql }) => sql.includes(`INTO ${table}`))) return usual(call, proceed);
      consumer.around = usual;
      await intrude();
      return usual(call, proceed);
    };
  };
  return consumer;
}
