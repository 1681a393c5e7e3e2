import { extname, join } from "node:path";
import { bindingOf, databaseNameOf } from "@waybill/contracts";
import type { V4WorkerOptions, Request as WorkerRequest } from "miniflare";
import { WORKERS, type WorkerRole } from "../installation.ts";
import { type SettingValues, settingsFor } from "../secrets.ts";
import type { Build, WorkerConfig } from "./build.ts";
import type { RunnerOptions } from "./options.ts";
import { HOST, type Ports } from "./ports.ts";
import { queuesOf } from "./queues.ts";
import { OFFLINE_REFUSAL } from "./supervisor/loopback.ts";
import type { Capture } from "./supervisor/protocol.ts";
import type { RelayedBatch } from "./supervisor/queues/message.ts";
import type { UserWorker } from "./user-worker.ts";

export const SUPERVISOR = "waybill-supervisor";

export interface Wiring extends Pick<RunnerOptions, "offline" | "databases" | "batchTimeoutSeconds"> {
  build: Build;
  ports: Ports;
  settings: SettingValues;
  controlToken: string;
  onCapture(capture: Capture): void;
  outbound?: Outbound;
  userWorker?: UserWorker;
}

/** Stands in for hosts beyond loopback while offline. What it leaves unanswered is refused. */
export type Outbound = (request: Request) => Response | undefined | Promise<Response | undefined>;

/** The Workers of one Miniflare instance. The supervisor is first, so `dispatchFetch` reaches it. */
export function wireWorkers(wiring: Wiring): V4WorkerOptions[] {
  return [wireSupervisor(wiring), ...WORKERS.map((role) => wireWorker(role, wiring))];
}

function wireWorker(role: WorkerRole, wiring: Wiring): V4WorkerOptions {
  const { build, settings, offline } = wiring;
  const { name, options, producers } = build.configs[role];
  const { email, queueProducers: _producers, cronTriggers: _crons, ...kept } = options;
  const mailboxes = (email?.send_email ?? []).map(({ name }) => [name, { name: SUPERVISOR, entrypoint: "Mailbox" }]);
  return {
    ...kept,
    name,
    modules: build.modules[role],
    bindings: { ...options.bindings, ...settingsFor(role, settings) },
    // The edge never touches an order.
    d1Databases: role === "edge" ? options.d1Databases : wireDatabases(wiring),
    unsafeBindings: wireProducers(producers),
    serviceBindings: { ...options.serviceBindings, ...Object.fromEntries(mailboxes) },
    outboundService: offline ? { name: SUPERVISOR, entrypoint: "LoopbackOnly" } : undefined,
  };
}

function wireSupervisor(wiring: Wiring): V4WorkerOptions {
  const { build, ports, batchTimeoutSeconds, controlToken, onCapture, outbound, userWorker } = wiring;
  const { edge, consumer, dashboard } = build.configs;
  return {
    name: SUPERVISOR,
    modules: build.modules.supervisor,
    compatibilityDate: consumer.options.compatibilityDate,
    compatibilityFlags: ["service_binding_extra_handlers"],
    // Unlike Miniflare's own port, these pass a request on as it came and add no routes.
    unsafeDirectSockets: [
      { host: HOST, port: ports.edge, entrypoint: "EdgeGate" },
      { host: HOST, port: ports.dashboard, entrypoint: "DashboardGate" },
    ],
    bindings: {
      QUEUES: queuesOf(build, userWorker?.consumers ?? [], batchTimeoutSeconds),
      CONTROL_TOKEN: controlToken,
    },
    d1Databases: wireDatabases(wiring),
    r2Buckets: consumer.options.r2Buckets,
    email: { send_email: [{ name: "EMAIL" }] },
    durableObjects: { BROKER: { className: "QueueBroker", useSQLite: true, unsafePreventEviction: true } },
    unsafeBindings: wireProducers(edge.producers),
    serviceBindings: {
      EDGE: edge.name,
      CONSUMER: consumer.name,
      DASHBOARD: dashboard.name,
      PRINTER: SUPERVISOR,
      async RUNNER(request: WorkerRequest) {
        onCapture((await request.json()) as Capture);
        return new Response(null, { status: 204 });
      },
      async USER_WORKER(request: WorkerRequest) {
        return Response.json(await userWorker?.consume((await request.json()) as RelayedBatch));
      },
      async ELSEWHERE(request: WorkerRequest) {
        const body = request.body && (await request.arrayBuffer());
        const answer = await outbound?.(
          new Request(request.url, { method: request.method, headers: [...request.headers], body }),
        );
        return answer ?? new Response(OFFLINE_REFUSAL, { status: 502 });
      },
    },
  };
}

function wireDatabases({ build, databases }: Wiring): V4WorkerOptions["d1Databases"] {
  const others = Array.from({ length: databases - 1 }, (_, index) => index + 1);
  return {
    ...build.configs.consumer.options.d1Databases,
    ...Object.fromEntries(others.map((number) => [bindingOf(number), databaseNameOf("waybill", number)])),
  } as V4WorkerOptions["d1Databases"];
}

function wireProducers(producers: WorkerConfig["producers"]): V4WorkerOptions["unsafeBindings"] {
  const path = join(import.meta.dirname, `queue-plugin${extname(import.meta.filename)}`);
  return Object.entries(producers).map(([name, producer]) => ({
    name,
    type: "durable-queue",
    plugin: { package: path, name: "durable-queues" },
    options: { worker: SUPERVISOR, producer },
  }));
}
