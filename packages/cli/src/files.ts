import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { CliError, hasCode, reasonOf } from "./errors.ts";

/** Only a missing file counts as absent: one that cannot be read must not be mistaken for a fresh start. */
export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw new CliError("unreadable_file", `Cannot read ${path}: ${reasonOf(error)}`);
  }
}

/** Writes a file that only its owner can read. A reader, or a crash, finds the old content or the new. */
export async function writePrivately(path: string, content: string): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  await writeFile(draft, content, { mode: 0o600, flush: true });
  await rename(draft, path);
}

/** Makes a folder for secrets that git leaves alone, in whichever project it lands. An existing one is not touched. */
export async function makePrivateFolder(path: string): Promise<void> {
  const created = await mkdir(path, { recursive: true, mode: 0o700 });
  if (created) await writeFile(join(path, ".gitignore"), "*\n");
}
