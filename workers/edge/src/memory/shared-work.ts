import type { Background } from "../context.ts";

/** Longer than any timeout of the work itself. Only work whose request was torn down lasts this long. */
const ABANDONED_AFTER_MS = 5000;
const LONGEST_PAUSE_MS = 50;

interface Run<Value> {
  startedAt: number;
  outcome?: { value: Value } | { error: unknown };
}

/**
 * Lets concurrent requests share one lookup or fetch. A Worker cannot await a promise from another request, so the
 * latecomers watch a plain object, each on a timer of its own.
 */
export class SharedWork<Value> {
  readonly #runs = new Map<string, Run<Value>>();

  isRunning(key: string): boolean {
    const run = this.#runs.get(key);
    return run !== undefined && !isAbandoned(run);
  }

  /** Starts `work`, or waits for the outcome of the work that is running under this key. */
  async run(key: string, background: Background, work: () => Promise<Value>): Promise<Value> {
    const running = this.#runs.get(key);
    if (running && !isAbandoned(running)) return watch(running);

    const run: Run<Value> = { startedAt: Date.now() };
    this.#runs.set(key, run);
    const finish = (outcome: Run<Value>["outcome"]): void => {
      run.outcome = outcome;
      if (this.#runs.get(key) === run) this.#runs.delete(key);
    };
    const result = work();
    // The others still need the outcome if this request's sender hangs up.
    background.waitUntil(
      result.then(
        (value) => finish({ value }),
        (error: unknown) => finish({ error }),
      ),
    );
    return result;
  }
}

function isAbandoned(run: Run<unknown>): boolean {
  return Date.now() - run.startedAt > ABANDONED_AFTER_MS;
}

async function watch<Value>(run: Run<Value>): Promise<Value> {
  for (let pause = 2; !run.outcome; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    if (isAbandoned(run)) throw new Error("The request that began this work did not finish it");
    await scheduler.wait(pause);
  }
  if ("error" in run.outcome) throw run.outcome.error;
  return run.outcome.value;
}
