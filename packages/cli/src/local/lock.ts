import { createHash } from "node:crypto";
import { once } from "node:events";
import { realpath, rm } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { hasCode } from "../errors.ts";

export interface Lock {
  /** What `askHolder` is told. */
  status: string;
  release(): void;
}

/**
 * A folder's lock is a local socket, because the system frees one when its process dies. A file with a process id
 * would outlive `kill -9`, and the id may by then be another program's.
 */
async function socketFor(folder: string): Promise<{ path: string; isFile: boolean }> {
  const digest = createHash("sha256").update(await realpath(folder));
  const name = `waybill-${digest.digest("hex").slice(0, 24)}`;
  if (process.platform === "linux") return { path: `\0${name}`, isFile: false };
  if (process.platform === "win32") return { path: `\\\\.\\pipe\\${name}`, isFile: false };
  return { path: join(tmpdir(), name), isFile: true };
}

/** Takes the folder's lock, or gives `undefined` when it is held. */
export async function tryLock(folder: string, status: string): Promise<Lock | undefined> {
  const { path, isFile } = await socketFor(folder);
  if (isFile && (await askHolder(folder)) === undefined) await rm(path, { force: true });

  const lock: Lock = { status, release: () => void server.close() };
  const server = createServer((socket) => socket.on("error", () => socket.destroy()).end(lock.status));
  try {
    await once(server.listen(path).unref(), "listening");
    return lock;
  } catch (error) {
    if (hasCode(error, "EADDRINUSE")) return undefined;
    throw error;
  }
}

/** The status of whoever holds the folder's lock, or `undefined` when nobody does. */
export async function askHolder(folder: string): Promise<string | undefined> {
  try {
    return await text(connect({ path: (await socketFor(folder)).path, signal: AbortSignal.timeout(5000) }));
  } catch (error) {
    return hasCode(error, "ABORT_ERR") ? "not answering" : undefined;
  }
}
