import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import {
  type Answer,
  type Build,
  type LoopbackServer,
  type Outbound,
  type RecordedRequest,
  type Runner,
  type RunnerEvent,
  readRunnerOptions,
  type SentEmail,
  serveOnLoopback,
  startRunner,
} from "@waybill/cli";
import { type Client, createClient, type Json } from "./client.ts";
import { SCRATCH } from "./scratch.ts";

export { eventually } from "./eventually.ts";

export interface PipelineOptions {
  /** Such as `{ WAYBILL_RETRY_SCHEDULE: "1,1" }`. Neither the process's variables nor `.dev.vars` are read. */
  settings?: Record<string, string>;
  /** By default the cron fires as under `waybill dev`. With `"manual"`, only `tick()` fires it. */
  cron?: "auto" | "manual";
  /** Answers the Workers' requests to hosts beyond loopback. What it leaves unanswered gets a 502. */
  outbound?: Outbound;
  /** A folder that outlives `stop()`, for starting again on the same data. A temporary one by default. */
  stateDir?: string;
  /** In place of the checkout's build: `loadBuild()` with a Worker swapped or wrapped. */
  build?: Build;
  /** Caps the queues' batch timeouts. 1 leaves them as they are deployed. */
  batchTimeoutSeconds?: number;
}

export interface Workers extends Client, Pick<Runner, "miniflare" | "tick"> {
  edge: string;
  dashboard: string;
  webhookUrl: string;
  adminToken: string;
  readToken: string;
  /** What the Workers have logged, a line each. */
  logs: string[];
  emails: SentEmail[];
  /** What subscriptions on the queue channel have sent. */
  queueMessages: Json[];
  /** Waits until the queues are empty and nothing is being sent. It does not wait for retries. */
  settle(): Promise<void>;
  stop(): Promise<void>;
}

export interface Pipeline extends Workers {
  db: D1Database;
  objects: R2Bucket;
}

/** The three Workers on workerd, on free ports, with no way out but to loopback. Share one per test file. */
export async function startWorkers(options: PipelineOptions = {}): Promise<Workers> {
  const stateDir = options.stateDir ?? (await mkdtemp(join(SCRATCH, "waybill-test-")));
  const captured: Pick<Workers, "logs" | "emails" | "queueMessages"> = { logs: [], emails: [], queueMessages: [] };
  const onEvent = (event: RunnerEvent): void => {
    if (event.type === "log") captured.logs.push(event.message);
    else if (event.type === "email") captured.emails.push(event.email);
    else if (event.type === "queue") captured.queueMessages.push(event.body);
  };

  const runner = await startRunner({
    ...readRunnerOptions({ ...options.settings, WAYBILL_PORT: "0", WAYBILL_DASHBOARD_PORT: "0" }),
    stateDir,
    offline: true,
    ...(options.cron === "manual" && { cronMs: null }),
    batchTimeoutSeconds: options.batchTimeoutSeconds ?? 0.02,
    outbound: options.outbound,
    build: options.build,
    onEvent,
  });
  const { miniflare, tick, address } = runner;
  return {
    ...address,
    ...createClient(address),
    ...captured,
    miniflare,
    tick,
    settle: () => runner.settle(60_000),
    async stop() {
      await runner.stop();
      if (!options.stateDir) await rm(stateDir, { recursive: true, force: true });
    },
  };
}

/** The Workers with their storage at hand. For that Miniflare starts a thread, which costs about as much as they do. */
export async function startPipeline(options: PipelineOptions = {}): Promise<Pipeline> {
  const workers = await startWorkers(options);
  return {
    ...workers,
    db: (await workers.miniflare.getD1Database("DB", "waybill-consumer")) as unknown as D1Database,
    objects: (await workers.miniflare.getR2Bucket("OBJECTS", "waybill-consumer")) as unknown as R2Bucket,
  };
}

/** A loopback server that keeps its `requests`. Without `answer`, each gets a 200. */
export function startRecorder(
  answer: (request: RecordedRequest) => Answer | Promise<Answer> = () => ({}),
): Promise<LoopbackServer> {
  return serveOnLoopback(answer);
}
