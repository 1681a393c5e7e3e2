// What `waybill backup` and `waybill restore` do, without the command or the dashboard in between.
import { env } from "cloudflare:workers";
import { newId } from "@waybill/contracts";
import { listBackupParts, readBackupPage, readBackupSource } from "@waybill/store";

/** `beforePart` may do what traffic would. */
export async function backUp(consumer, { erasures_only = false, beforePart = async (_part) => {} } = {}) {
  const now = consumer.now();
  const { migrations, databases } = await readBackupSource(consumer.env);
  const records = [];
  for (const part of await listBackupParts(consumer.env, { databases, erasuresOnly: erasures_only }, now)) {
    await beforePart(part);
    const { tables, objects, next } = await readBackupPage(consumer.env, { ...part, erasures_only });
    if (next) throw new Error(`${part.part} has more than one page`);
    for (const object of objects) records.push({ object, bytes: await (await env.OBJECTS.get(object)).bytes() });
    if (tables.length > 0) records.push({ database: part.database, tables });
  }
  const started_at = new Date(now).toISOString();
  return {
    header: { id: newId("bak", now), started_at, erasures_only, migrations, databases, key_check: null },
    records,
  };
}

export const beginRestore = (consumer, { header, records }, options = {}) =>
  consumer.run("beginRestore", { backup: header, records: records.length, replace: !header.erasures_only, ...options });

/** Begins a restore or takes it up, and goes on until it is in the stage `until`. */
export async function restore(consumer, backup, { until = "done", ...options } = {}) {
  let progress = await beginRestore(consumer, backup, options);
  while (progress.stage !== until) {
    const { id, stage, loaded } = progress;
    const record = stage === "loading" && backup.records[loaded];
    progress = await (record ? consumer.run("loadRecord", id, loaded, record) : consumer.run("advanceRestore", id));
  }
  return progress;
}
