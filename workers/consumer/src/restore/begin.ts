import type { RestoreProgress, RestoreRequest } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import {
  databasesOf,
  hasSealedSecrets,
  openDatabases,
  type Restore,
  readMigrations,
  readRestore,
  startRestore,
  surveyTarget,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { seal, unseal } from "../secrets.ts";
import { progressOf, refuse, workFor } from "./advance.ts";

const KEY_CHECK = "backup";

export async function sealKeyCheck(context: Context): Promise<string | null> {
  const hasKey = context.settings.WAYBILL_ENCRYPTION_KEY.length > 0;
  return hasKey && (await hasSealedSecrets(context.DB)) ? seal(context, KEY_CHECK, KEY_CHECK) : null;
}

/** Everything that can be refused is refused here, before anything is changed. */
export async function beginRestore(context: Context, request: RestoreRequest): Promise<RestoreProgress> {
  const { DB, bindings } = context;
  const { backup, records, replace, pause } = request;
  const erasuresOnly = request.erasures_only || backup.erasures_only;

  const unfinished = await readRestore(DB, "restore");
  if (unfinished?.backup === backup.id && unfinished.erasuresOnly === erasuresOnly) {
    // Opening has more tasks with a pause than without, so it starts over.
    const task = unfinished.stage === "opening" ? 0 : unfinished.task;
    const resumed = { ...unfinished, pause: unfinished.pause || pause, task };
    await startRestore(DB, unfinished, resumed, false);
    return progressOf(resumed);
  }
  if (unfinished && !unfinished.erasuresOnly && (erasuresOnly || !replace)) {
    throw refusal(
      `The restore of the backup ${unfinished.backup} is unfinished. Run it again, or restore another whole backup with --replace.`,
    );
  }

  const bound = databasesOf(bindings);
  const needed = erasuresOnly ? 1 : (backup.databases ?? 1);
  if (bound.length < needed) {
    throw refusal(
      `The backup is of ${needed} databases, and this Waybill has ${bound.length}. First run ` +
        `\`waybill deploy --databases ${needed}\`, or start it locally with WAYBILL_DATABASES=${needed}.`,
    );
  }
  const applied = await readMigrations(bound).catch(refuse);
  const missing = backup.migrations.filter((name) => !applied.includes(name));
  if (missing.length > 0) {
    throw refusal(`The backup is from a later Waybill: this database lacks ${missing.join(", ")}. Upgrade it first.`);
  }
  const mustBeEmpty = !erasuresOnly && !replace;
  const { hasData, latest } = await surveyTarget(bindings);
  if (mustBeEmpty && hasData) {
    throw refusal("This Waybill has data. Back that up, and then pass --replace to put the backup in its place.");
  }
  if (!erasuresOnly && !request.without_key) await requireKey(context, backup.key_check);

  const id = newRestoreId(context.now(), latest);
  workFor(context, id);
  // All of them, since Time Travel may have taken any back to before it was opened.
  if (bound.length > 1) await openDatabases(bindings, 1, context.now());

  const restore: Restore = {
    id,
    backup: backup.id,
    backupStartedAt: Date.parse(backup.started_at),
    records,
    erasuresOnly,
    pause,
    databases: bound.length,
    turn: 0,
    stage: "clearing",
    task: 0,
    after: null,
    loaded: 0,
    erased: 0,
    replayed: 0,
    merged: 0,
    advanced: 0,
    stranded: 0,
    stranded_keys: [],
  };
  await startRestore(DB, unfinished, restore, mustBeEmpty);
  context.log.warn("restore_begun", { restore: restore.id, backup: backup.id });
  return progressOf(restore);
}

/** It is new even when the same backup is restored twice. It sorts by time, and after `latest` whatever the clock says. */
function newRestoreId(now: number, latest = "r0"): string {
  const time = Math.max(Math.floor(now), Number.parseInt(latest.slice(1, 13), 16) + 1);
  return `r${time.toString(16).padStart(12, "0")}${crypto.getRandomValues(new Uint8Array(2)).toHex()}`;
}

async function requireKey(context: Context, keyCheck: string | null): Promise<void> {
  if (keyCheck === null) return;
  await unseal(context, KEY_CHECK, keyCheck).catch(() => {
    throw refusal(
      "The backup's secrets are sealed under a key that is not in this Waybill's WAYBILL_ENCRYPTION_KEY. Add it to " +
        "that list, or pass --without-key and set every subscription's and merchant's secret again.",
    );
  });
}

const refusal = (content: string): WaybillError => new WaybillError("invalid_request", content);
