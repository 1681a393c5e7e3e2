import { waitUntil } from "cloudflare:workers";
import { createLogger, type Logger, readSettings, type Settings } from "@waybill/runtime";
import { type Bindings, databaseAt, type MainDatabase, mainOf, meter, type Scope } from "@waybill/store";

export interface Env extends Bindings {
  NOTIFICATIONS: Queue;
  SLOW_NOTIFICATIONS: Queue;
  CHORES: Queue;
  EMAIL?: SendEmail;
}

/** The outside world besides the bindings. Tests pass their own. */
export interface World {
  now(): number;
  random(): number;
  sleep(ms: number): Promise<void>;
  fetch: typeof fetch;
  /** Lets work go on, for up to 30 s, after the invocation has answered. */
  detach(work: Promise<void>): Promise<void>;
}

/** Everything that one invocation works with. Its databases count statements against the invocation's budget. */
export interface Context extends Scope, World {
  env: Env;
  main: MainDatabase;
  /** The number of `DB`, the order database that is being worked in. It is the main one until `in` says otherwise. */
  database: number;
  in(database: number): Context;
  readonly settings: Settings;
  log: Logger;
  hasBudget(): boolean;
}

const REAL_WORLD: World = {
  now: () => Date.now(),
  random: () => Math.random(),
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
  fetch: (input, init) => fetch(input, init),
  detach: async (work) => waitUntil(work),
};

export function createContext(env: Env, world: Partial<World> = {}): Context {
  const { bindings, hasBudget } = meter(env);
  const shared = { ...REAL_WORLD, ...world, env, bindings, hasBudget, log: createLogger("consumer") };
  const main = mainOf(bindings);
  const contexts: Context[] = [];
  const contextIn = (database: number): Context =>
    (contexts[database] ??= {
      ...shared,
      main,
      database,
      DB: databaseAt(bindings, database),
      OBJECTS: env.OBJECTS,
      in: contextIn,
      // Read on use: applying deliveries needs no setting, and so goes on even if one is bad.
      get settings() {
        return readSettings(env);
      },
    });
  return contextIn(0);
}
