import { setTimeout as sleep } from "node:timers/promises";
import { WEBHOOK_PATH } from "@waybill/ucp";
import type { Miniflare } from "miniflare";
import { badSetting } from "../environment.ts";
import { reasonOf } from "../errors.ts";
import type { Build } from "./build.ts";
import { loadBuild } from "./load-build.ts";
import type { Lock } from "./lock.ts";
import type { RunnerOptions } from "./options.ts";
import { subscriberQueuesOf } from "./queues.ts";
import { type RunnerEvent, startRuntime } from "./runtime.ts";
import {
  claimStateFolder,
  forgetUnfinished,
  keepSecrets,
  publishAddress,
  type RunnerAddress,
  readUnfinished,
  STOPPING,
} from "./state-folder.ts";
import { startUserWorker, type UserWorker } from "./user-worker.ts";
import type { Outbound } from "./wiring.ts";

/** Notifications are safe in D1, so a stop waits only this long for a slow subscriber. */
const STOP_PATIENCE_MS = 5000;

const LOCAL_DEFAULTS = { WAYBILL_ALLOW_LOOPBACK: "true", WAYBILL_EMAIL_FROM: "waybill@orders.localhost" };

export interface Runner {
  address: RunnerAddress;
  miniflare: Miniflare;
  /** Sweeps once, after any sweep that is under way. */
  tick(): Promise<void>;
  /** Waits until every queued delivery is consumed, and for up to `patienceMs` until what is due has been sent. */
  settle(patienceMs: number): Promise<void>;
  /** Stops accepting, consumes what is queued, and frees the ports and the state folder. */
  stop(): Promise<void>;
}

type StartOptions = RunnerOptions & { onEvent(event: RunnerEvent): void; build?: Build; outbound?: Outbound };

/** Runs the three Workers from this process. `startDetachedRunner` does the same out of reach of Ctrl-C. */
export async function startRunner(options: StartOptions): Promise<Runner> {
  const lock = await claimStateFolder(options.stateDir);
  let userWorker: UserWorker | undefined;
  try {
    const build = options.build ?? (await loadBuild());
    if (options.consumer) {
      const { consumer, offline, onEvent: onConsole } = options;
      userWorker = await startUserWorker({ ...consumer, fills: subscriberQueuesOf(build), offline, onConsole });
    }
    return await startInFolder({ ...options, build, userWorker }, lock);
  } catch (error) {
    await userWorker?.stop();
    lock.release();
    throw error;
  }
}

async function startInFolder(
  options: StartOptions & { build: Build; userWorker?: UserWorker },
  lock: Lock,
): Promise<Runner> {
  const { stateDir, onEvent, build, userWorker } = options;
  const logError = (error: unknown): void => onEvent({ type: "log", level: "error", message: reasonOf(error) });
  const settings = { ...LOCAL_DEFAULTS, ...(await keepSecrets(stateDir)), ...options.settings };
  const stopping = new AbortController();

  const onRestart = (): void => {
    logError("workerd crashed and was started again.");
    if (!stopping.signal.aborted) open().catch(logError);
  };
  const { miniflare, edge, dashboard, control } = await startRuntime({ ...options, settings, onRestart });
  const address = {
    edge,
    dashboard,
    webhookUrl: new URL(WEBHOOK_PATH, settings.WAYBILL_PUBLIC_URL ?? edge).href,
    adminToken: settings.WAYBILL_ADMIN_TOKEN,
    readToken: settings.WAYBILL_READ_TOKEN,
  };

  async function open(): Promise<void> {
    const needed = await control("migrate", { migrations: build.migrations });
    if (needed > options.databases) {
      throw badSetting(
        `The setting WAYBILL_DATABASES must be at least ${needed}, the number that ${stateDir} has orders in. It can be raised, and never lowered.`,
      );
    }
    await publishAddress(stateDir, address);
    await control("open", { unfinished: await readUnfinished(stateDir) });
    await forgetUnfinished(stateDir);
  }

  let lastSweep: Promise<unknown> = Promise.resolve();
  function tick(): Promise<void> {
    const sweep = lastSweep.then(() => control("sweep"));
    lastSweep = Promise.allSettled([sweep]);
    return sweep;
  }

  async function runCron(pauseMs: number): Promise<void> {
    while (!stopping.signal.aborted) {
      await tick().catch((error: unknown) => stopping.signal.aborted || logError(error));
      await sleep(pauseMs, undefined, { ref: false });
    }
  }

  async function settle(patienceMs: number): Promise<void> {
    await control("finishDeliveries");
    await control("finishNotifications", { patienceMs });
  }

  async function stop(): Promise<void> {
    stopping.abort();
    lock.status = STOPPING;
    try {
      await control("close");
      const sweepEnded = Promise.race([lastSweep, sleep(STOP_PATIENCE_MS, undefined, { ref: false })]);
      await Promise.all([settle(STOP_PATIENCE_MS), sweepEnded]);
    } finally {
      await miniflare.dispose().finally(userWorker?.stop).finally(lock.release);
    }
  }

  try {
    await open();
  } catch (error) {
    await miniflare.dispose();
    throw error;
  }
  if (options.cronMs !== null) void runCron(options.cronMs);
  let stopped: Promise<void> | undefined;
  return { address, miniflare, tick, settle, stop: () => (stopped ??= stop()) };
}
