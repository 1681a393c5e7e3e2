import { existsSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";

const IN_MEMORY = "/dev/shm";
/** The largest test stores about a gigabyte. A container's default of 64 MB will not do. */
const ROOM_NEEDED = 4 * 2 ** 30;

function hasRoom(folder: string): boolean {
  if (!existsSync(folder)) return false;
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize >= ROOM_NEEDED;
}

/** Where tests keep their databases: in memory if they can, since each write to a local D1 or R2 waits for the disk. */
export const SCRATCH: string = hasRoom(IN_MEMORY) ? IN_MEMORY : tmpdir();
