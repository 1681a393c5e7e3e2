import { BackupHeader, type RestoreProgress, type RestoreRequest } from "@waybill/contracts";
import { countOf } from "@waybill/runtime";
import type { Command } from "commander";
import { findTarget, notRunning, withConnectionOptions } from "../api/connection.ts";
import { type Manifest, makeBackupFolder, verifyBackup, writeBackup } from "../backup/folder.ts";
import { advance, load } from "../backup/put-back.ts";
import { connectForBackups, type Remote } from "../backup/remote.ts";
import { takeBackup } from "../backup/take.ts";
import type { Context } from "../context.ts";
import { CliError, NegativeResult, toCliError, usageError } from "../errors.ts";

type RestoreOptions = Partial<Record<"replace" | "erasuresOnly" | "withoutKey" | "pause" | "check", boolean>>;

export function addBackup(program: Command, context: Context): void {
  const { output } = context;
  withConnectionOptions(program.command("backup"))
    .description("save every database and the objects in R2, while traffic goes on")
    .argument("[folder]", "a new folder (default: waybill-backup-<time>)")
    .option("--erasures-only", "save only tombstones, tokens, unsubscribes and the audit trail")
    .action(async (given: string | undefined, options: { erasuresOnly?: boolean }, command: Command) => {
      const folder = given ?? `waybill-backup-${new Date().toISOString().replace(/[-:]|\.\d+/g, "")}`;
      const { remote, url, signal } = await reach(command, context);
      await makeBackupFolder(folder);
      const writing = writeBackup(folder, takeBackup(remote, options.erasuresOnly ?? false));
      const manifest = await output.progress(`Backing up ${url}`, writing).catch((error: unknown) => {
        throw signal.aborted ? new CliError("interrupted", "Interrupted. Nothing was saved.") : error;
      });
      output.result({ folder, ...manifest }, [`Saved ${contentsOf(manifest)} in ${folder}.`]);
      if (manifest.key_check) output.note("A restore needs WAYBILL_ENCRYPTION_KEY, which is not in the backup.");
      reportMissing(context, manifest);
    });
}

export function addRestore(program: Command, context: Context): void {
  const { output } = context;
  withConnectionOptions(program.command("restore"))
    .description("put a backup into a running Waybill")
    .argument("<folder>", "what `waybill backup` wrote")
    .option("--replace", "discard the orders, merchants and subscriptions that are there")
    .option("--pause", "pause every subscription, so that nothing is sent until you resume it")
    .option("--without-key", "go on although the backup's secrets cannot be opened")
    .option("--erasures-only", "keep the data that is there, and apply the backup's erasures and revocations to it")
    .option("--check", "only check that the backup is whole")
    .action(async (folder: string, options: RestoreOptions, command: Command) => {
      const { replace = false, pause = false, erasuresOnly = false, withoutKey = false } = options;
      if (replace && erasuresOnly) throw usageError("Give either --replace or --erasures-only.");
      const manifest = await output.progress("Checking the backup", verifyBackup(folder));
      if (options.check) {
        output.result({ folder, ...manifest }, [
          `${folder} is whole: ${contentsOf(manifest)} from ${manifest.started_at}.`,
        ]);
        return reportMissing(context, manifest);
      }
      if (replace && manifest.erasures_only) throw usageError(`${folder} holds only erasures, so it replaces nothing.`);

      const { remote, url, signal } = await reach(command, context);
      const request: RestoreRequest = {
        backup: BackupHeader.parse(manifest),
        records: manifest.records,
        replace,
        pause,
        erasures_only: erasuresOnly,
        without_key: withoutKey,
      };
      let progress = await remote.call<RestoreProgress>("POST", "/restore", request);
      try {
        progress = await output.progress(
          `Preparing ${url}`,
          advance(remote, progress, ["loading", "mending", "opening", "done"]),
        );
        progress = await output.progress("Loading", load(remote, progress, folder));
        progress = await output.progress("Applying erasures", advance(remote, progress, ["done"]));
      } catch (error) {
        const { code, message } = signal.aborted ? { code: "interrupted", message: "Interrupted." } : toCliError(error);
        throw new CliError(code, `${message}\nWaybill stays closed until the restore is done. Run this command again.`);
      }
      const what = erasuresOnly || manifest.erasures_only ? "the erasures" : "the backup";
      output.result(progress, [`Restored ${what} of ${manifest.started_at}.`, ...linesOf(progress, pause)]);
      if (progress.stranded > 0) throw new NegativeResult();
    });
}

async function reach(
  command: Command,
  context: Context,
): Promise<{ remote: Remote; url: string; signal: AbortSignal }> {
  const target = await findTarget(command.optsWithGlobals(), context.environment);
  if (!target) throw notRunning();
  const signal = context.listenForInterrupt();
  return { remote: connectForBackups(target, signal), url: target.url, signal };
}

function contentsOf({ erasures_only, rows, objects, bytes, databases = 1 }: Manifest): string {
  const { orders = 0, deliveries = 0, tombstones = 0, tokens = 0 } = rows;
  const counts = erasures_only
    ? [countOf(tombstones, "tombstone"), countOf(tokens, "token")]
    : [countOf(orders, "order"), countOf(deliveries, "delivery", "deliveries"), countOf(objects, "object")];
  return `${counts.join(", ")}${databases > 1 ? ` of ${databases} databases` : ""} (${countOf(Math.ceil(bytes / 1000), "kB", "kB")})`;
}

function reportMissing({ output }: Context, { missing_objects: keys }: Manifest): void {
  if (keys.length === 0) return;
  output.note(`R2 lacked ${countOf(keys.length, "object")} that rows point to. See missing_objects in the manifest.`);
  throw new NegativeResult();
}

function linesOf(
  { id, erased, replayed, merged, advanced, stranded, stranded_keys }: RestoreProgress,
  pause: boolean,
): string[] {
  const counts: Array<[string, number]> = [
    ["Orders erased again", erased],
    ["Deliveries that arrived during the backup, and will be applied again", replayed],
    ["Orders that were in two databases, and are in one again", merged],
    ["Orders that took a later snapshot, because R2 no longer had theirs", advanced],
    ["Orders that cannot be read, because R2 has no snapshot of them", stranded],
  ];
  return [
    ...counts.filter(([, count]) => count > 0).map(([label, count]) => `${label}: ${count}`),
    ...stranded_keys.map((key) => `  ${key}`),
    `The ids of new changes end in _${id}.`,
    ...(pause ? ["Subscriptions are paused. Resume each with `waybill subscriptions resume`."] : []),
  ];
}
