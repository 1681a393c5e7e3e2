import type { V4WorkerOptions, Request as WorkerRequest } from "miniflare";
import { WORKERS, type WorkerRole } from "../installation.ts";
import { type SettingValues, settingsFor } from "../secrets.ts";
import type { Build, WorkerConfig } from "./build.ts";
import type { RunnerOptions } from "./options.ts";
import { HOST, type Ports } from "./ports.ts";
import type { Capture, QueueRoles } from "./supervisor/protocol.ts";

export const SUPERVISOR = "waybill-supervisor";

export interface Wiring extends Pick<RunnerOptions, "offline" | "batchTimeoutSeconds"> {
  build: Build;
  ports: Ports;
  settings: SettingValues;
  controlToken: string;
  onCapture(capture: Capture): void;
  outbound?: Outbound;
}

/** Stands in for hosts beyond loopback while offline. What it leaves unanswered is refused. */
export type Outbound = (request: Request) => Response | undefined | Promise<Response | undefined>;

/** The Workers of one Miniflare instance. The supervisor is first, so `dispatchFetch` reaches it. */
export function wireWorkers(wiring: Wiring): V4WorkerOptions[] {
  return [wireSupervisor(wiring), ...WORKERS.map((role) => wireWorker(role, wiring))];
}

function wireWorker(role: WorkerRole, { build, settings, offline }: Wiring): V4WorkerOptions {
  const { name, options } = build.configs[role];
  const { email, queueConsumers: _consumers, cronTriggers: _crons, ...kept } = options;
  const mailboxes = (email?.send_email ?? []).map(({ name }) => [name, { name: SUPERVISOR, entrypoint: "Mailbox" }]);
  return {
    ...kept,
    name,
    modules: build.modules[role],
    bindings: { ...options.bindings, ...settingsFor(role, settings) },
    serviceBindings: { ...options.serviceBindings, ...Object.fromEntries(mailboxes) },
    outboundService: offline ? { name: SUPERVISOR, entrypoint: "LoopbackOnly" } : undefined,
  };
}

function wireSupervisor(wiring: Wiring): V4WorkerOptions {
  const { build, ports, batchTimeoutSeconds, controlToken, onCapture, outbound } = wiring;
  const { edge, consumer, dashboard } = build.configs;
  const queues = queueRolesOf(edge, consumer);
  const names = [...queues.deliveries, ...queues.wakeUps, ...queues.subscribers];
  const consumers = names.map((name) => {
    const { maxBatchTimeout = 0, ...rest } = consumer.options.queueConsumers[name] ?? { maxBatchSize: 100 };
    return [name, { ...rest, maxBatchTimeout: Math.min(maxBatchTimeout, batchTimeoutSeconds) }];
  });
  return {
    name: SUPERVISOR,
    modules: build.modules.supervisor,
    compatibilityDate: consumer.options.compatibilityDate,
    compatibilityFlags: ["service_binding_extra_handlers", "queue_consumer_no_wait_for_wait_until"],
    // Unlike Miniflare's own port, these pass a request on as it came and add no routes.
    unsafeDirectSockets: [
      { host: HOST, port: ports.edge, entrypoint: "EdgeGate" },
      { host: HOST, port: ports.dashboard, entrypoint: "DashboardGate" },
    ],
    bindings: { QUEUES: { ...queues }, CONTROL_TOKEN: controlToken },
    d1Databases: consumer.options.d1Databases,
    email: { send_email: [{ name: "EMAIL" }] },
    queueProducers: names,
    queueConsumers: Object.fromEntries(consumers),
    serviceBindings: {
      EDGE: edge.name,
      CONSUMER: consumer.name,
      DASHBOARD: dashboard.name,
      async RUNNER(request: WorkerRequest) {
        onCapture((await request.json()) as Capture);
        return new Response(null, { status: 204 });
      },
      async ELSEWHERE(request: WorkerRequest) {
        const body = request.body && (await request.arrayBuffer());
        const answer = await outbound?.(
          new Request(request.url, { method: request.method, headers: [...request.headers], body }),
        );
        return answer ?? new Response("WAYBILL_OFFLINE is set, so only loopback can be reached.", { status: 502 });
      },
    },
  };
}

function queueRolesOf(edge: WorkerConfig, consumer: WorkerConfig): QueueRoles {
  const producedBy = ({ options }: WorkerConfig): string[] => [
    ...new Set(Object.values(options.queueProducers).map(({ queueName }) => queueName)),
  ];
  const { queueConsumers } = consumer.options;
  const deliveries = producedBy(edge).flatMap((name) => [name, queueConsumers[name]?.deadLetterQueue ?? []].flat());
  return {
    deliveries,
    wakeUps: Object.keys(queueConsumers).filter((name) => !deliveries.includes(name)),
    subscribers: producedBy(consumer).filter((name) => !(name in queueConsumers)),
  };
}
