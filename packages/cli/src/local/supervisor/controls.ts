import {
  CLEAR_CHAINS,
  CLEAR_LEASES,
  CREATE_MIGRATIONS_TABLE,
  countOpenDatabases,
  inEvery,
  isSending,
  LIST_MIGRATIONS,
  RECORD_MIGRATION,
} from "@waybill/store";
import { brokerOf, type Env } from "./env.ts";
import { gates } from "./gates.ts";
import type { Controls, Migration } from "./protocol.ts";

export function createControls(env: Env): Controls {
  const broker = brokerOf(env);
  const queues = env.QUEUES.map(({ name }) => name);
  const deliveries = env.QUEUES.filter((queue) => queue.carriesDeliveries).map(({ name }) => name);
  return {
    async migrate({ migrations }) {
      await inEvery(env, (db) => migrate(db, migrations));
      return countOpenDatabases(env.DB);
    },
    async open({ unfinished }) {
      await inEvery(env, (db) => db.batch([...CLEAR_LEASES, CLEAR_CHAINS].map((sql) => db.prepare(sql))));
      for (const json of unfinished) await env.DELIVERIES.send(JSON.parse(json, reviveBytes), { contentType: "v8" });
      await broker.start();
      gates.state = "open";
    },
    async sweep() {
      const { outcome } = await env.CONSUMER.scheduled({ cron: "* * * * *" });
      if (outcome !== "ok") throw new Error(`The sweep ended with "${outcome}".`);
    },
    finishDeliveries: () => broker.drain(deliveries, Number.POSITIVE_INFINITY),
    async finishNotifications({ patienceMs }) {
      const deadline = Date.now() + patienceMs;
      // Polls, because workerd does not let one request await another's promise.
      while (gates.dashboardRequests > 0 && Date.now() < deadline) await scheduler.wait(10);
      // While D1 is down nothing can be sent, so there is nothing to wait for.
      const isBusy = async (): Promise<boolean> =>
        (await inEvery(env, (db) => isSending(db, Date.now()).catch(() => false))).includes(true);
      await broker.drain(queues, deadline);
      while (Date.now() < deadline && (await isBusy())) await scheduler.wait(20);
      await broker.drain(queues, deadline);
    },
    async close() {
      gates.state = "stopping";
    },
  };
}

async function migrate(db: D1Database, migrations: Migration[]): Promise<void> {
  await db.prepare(CREATE_MIGRATIONS_TABLE).run();
  const applied = (await db.prepare(LIST_MIGRATIONS).raw()).flat();
  for (const { name, statements } of migrations.filter(({ name }) => !applied.includes(name))) {
    try {
      await db.batch([...statements.map((sql) => db.prepare(sql)), db.prepare(RECORD_MIGRATION).bind(name)]);
    } catch (error) {
      throw new Error(`The migration ${name} failed and was rolled back. ${error}`);
    }
  }
}

function reviveBytes(_key: string, value: { $bytes?: number[] } | null): unknown {
  return value?.$bytes ? Uint8Array.from(value.$bytes) : value;
}
