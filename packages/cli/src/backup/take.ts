import { isDeepStrictEqual } from "node:util";
import type { BackupPage, BackupPlan, BackupRecord, PageRequest } from "@waybill/contracts";
import { CliError } from "../errors.ts";
import type { Contents } from "./folder.ts";
import type { Remote } from "./remote.ts";

/** Reads everything that a backup holds, one record at a time, and ends with what the manifest says of it. */
export async function* takeBackup(remote: Remote, erasures_only: boolean): AsyncGenerator<BackupRecord, Contents> {
  const { parts, restored, ...header } = await remote.call<BackupPlan>("POST", "/backup", { erasures_only });
  const contents: Contents = { ...header, finished_at: "", rows: {}, objects: 0, missing_objects: [] };

  for (const part of parts) {
    const counted = part.since === undefined ? contents.rows : {};
    let after = part.after;
    do {
      const { tables, next }: BackupPage = yield* readWithObjects(remote, { ...part, after, erasures_only }, contents);
      if (tables.length > 0) yield { database: part.database, tables };
      for (const { table, rows } of tables) counted[table] = (counted[table] ?? 0) + rows.length;
      after = next;
    } while (after);
  }

  const { migrations, databases } = header;
  if (!isDeepStrictEqual(await remote.call("GET", "/backup/source"), { migrations, restored, databases })) {
    throw new CliError(
      "source_changed",
      "Waybill was migrated, restored or given more databases meanwhile. Take the backup again.",
    );
  }
  return { ...contents, finished_at: new Date().toISOString() };
}

/**
 * Yields a page's objects, and then gives the page. An object can be deleted just after its row was read, so the page is
 * read again until each object that it points to has been saved, or was already missing before it was read.
 */
async function* readWithObjects(
  remote: Remote,
  request: PageRequest,
  contents: Contents,
): AsyncGenerator<BackupRecord, BackupPage> {
  const tried = new Set<string>();
  const missing = new Set<string>();
  for (;;) {
    const page = await remote.call<BackupPage>("POST", "/backup/page", request);
    const fresh = page.objects.filter((key) => !tried.has(key));
    for (const key of [...fresh, ...page.optional_objects]) {
      tried.add(key);
      const bytes = await remote.readObject(key);
      if (bytes) {
        contents.objects += 1;
        yield { object: key, base64: bytes.toString("base64") };
      } else missing.add(key);
    }
    if (fresh.some((key) => missing.has(key))) continue;
    contents.missing_objects.push(...page.objects.filter((key) => missing.has(key)));
    return page;
  }
}
