import { setTimeout as sleep } from "node:timers/promises";

/** Calls `check` until it stops throwing, and gives its result. At the deadline its last error is thrown. */
export async function eventually<Value>(check: () => Value | Promise<Value>, seconds = 30): Promise<Value> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}
