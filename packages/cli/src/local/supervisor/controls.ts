import { CLEAR_LEASES, CREATE_MIGRATIONS_TABLE, LIST_MIGRATIONS, RECORD_MIGRATION } from "@waybill/store";
import { type Env, producerOf } from "./env.ts";
import { gates } from "./gates.ts";
import type { Controls, Migration } from "./protocol.ts";
import { drain, unfinished, waitFor } from "./relay.ts";

export function createControls(env: Env): Controls {
  const { deliveries, wakeUps, subscribers } = env.QUEUES;
  return {
    async open({ migrations, unfinished }) {
      await migrate(env.DB, migrations);
      await env.DB.prepare(CLEAR_LEASES).run();
      const queue = producerOf(env, String(deliveries[0]));
      for (const message of unfinished) await queue.send(JSON.parse(message, reviveBytes), { contentType: "v8" });
      gates.state = "open";
    },
    async sweep() {
      const { outcome } = await env.CONSUMER.scheduled({ cron: "* * * * *" });
      if (outcome !== "ok") throw new Error(`The sweep ended with "${outcome}".`);
    },
    finishDeliveries: () => drain(env, deliveries),
    async finishNotifications({ patienceMs }) {
      const deadline = Date.now() + patienceMs;
      await waitFor(() => gates.dashboardRequests === 0, deadline);
      await drain(env, wakeUps, deadline);
      await drain(env, subscribers, deadline);
    },
    async close() {
      gates.state = "stopping";
    },
    listUnfinished: async () => [...unfinished.values()].map((body) => JSON.stringify(body, replaceBytes)),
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

function replaceBytes(_key: string, value: unknown): unknown {
  return value instanceof Uint8Array ? { $bytes: [...value] } : value;
}

function reviveBytes(_key: string, value: { $bytes?: number[] } | null): unknown {
  return value?.$bytes ? Uint8Array.from(value.$bytes) : value;
}
