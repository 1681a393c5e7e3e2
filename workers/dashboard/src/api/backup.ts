// What `waybill backup` and `waybill restore` talk to. No other client has a use for it, so OpenAPI leaves it out.
import {
  BackupOptions,
  type BackupPlan,
  BackupRecord,
  newId,
  PageRequest,
  type RestoreRecord,
  RestoreRequest,
} from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import { listBackupParts, readBackupPage, readBackupSource } from "@waybill/store";
import { type Context, Hono } from "hono";
import type * as z from "zod";
import { audit } from "../audit.ts";
import { ask } from "../consumer.ts";
import type { App } from "../context.ts";
import { invalidInput } from "../errors.ts";
import { limitBody } from "../limit-body.ts";

/** The largest order, in base64. */
const MAX_RECORD_KIB = 32 * 1024;

export const backup = new Hono<App>();

backup.use("/backup/*", limitBody(64));
backup.use("/restore/*", limitBody(MAX_RECORD_KIB));

backup.post("/backup", async (c) => {
  const { erasures_only } = await bodyOf(c, BackupOptions);
  const now = Date.now();
  const source = await readBackupSource(c.env);
  const plan: BackupPlan = {
    id: newId("bak", now),
    started_at: new Date(now).toISOString(),
    erasures_only,
    key_check: erasures_only ? null : await ask(c, "sealKeyCheck"),
    parts: await listBackupParts(c.env, { databases: source.databases, erasuresOnly: erasures_only }, now),
    ...source,
  };
  await audit(c, "backup.start", plan.id, erasures_only ? "erasures only" : undefined);
  return c.json(plan);
});

backup.get("/backup/source", async (c) => c.json(await readBackupSource(c.env)));

backup.post("/backup/page", async (c) => c.json(await readBackupPage(c.env, await bodyOf(c, PageRequest))));

backup.get("/backup/object", async (c) => {
  const key = c.req.query("key") ?? "";
  const object = /^[!-~]{1,1024}$/.test(key) && (await c.env.OBJECTS.get(key));
  if (!object) throw new WaybillError("not_found", "R2 has no such object.");
  return c.body(object.body, 200, { "content-type": "application/octet-stream" });
});

backup.post("/restore", async (c) => c.json(await ask(c, "beginRestore", await bodyOf(c, RestoreRequest))));

backup.post("/restore/:id/advance", async (c) => c.json(await ask(c, "advanceRestore", c.req.param("id"))));

backup.post("/restore/:id/records/:index", async (c) => {
  const { id, index } = c.req.param();
  if (!/^\d{1,15}$/.test(index)) throw new WaybillError("invalid_request", "A record's index is a whole number.");
  return c.json(await ask(c, "loadRecord", id, Number(index), decoded(await bodyOf(c, BackupRecord))));
});

function decoded(record: BackupRecord): RestoreRecord {
  if ("tables" in record) return record;
  try {
    return { object: record.object, bytes: Uint8Array.fromBase64(record.base64) };
  } catch {
    throw new WaybillError("invalid_request", "The object is not in base64.");
  }
}

async function bodyOf<Schema extends z.ZodType>(c: Context<App>, schema: Schema): Promise<z.output<Schema>> {
  const json = await c.req.raw.json().catch((error: unknown) => {
    throw error instanceof SyntaxError ? new WaybillError("invalid_request", "The body must be JSON.") : error;
  });
  const result = schema.safeParse(json);
  if (!result.success) throw invalidInput(result.error);
  return result.data;
}
