import type { MainDatabase } from "@waybill/store";
import type { Capture, QueueConfig } from "./protocol.ts";
import type { BatchResult, ConsumerMessage, NewMessage } from "./queues/message.ts";

export interface Env {
  EDGE: Fetcher;
  DASHBOARD: Fetcher;
  CONSUMER: Consumer;
  PRINTER: Consumer;
  /** These three are functions in the runner's process. */
  RUNNER: Fetcher;
  ELSEWHERE: Fetcher;
  USER_WORKER: Fetcher;
  BROKER: { getByName(name: string): Broker };
  DELIVERIES: Queue;
  DB: MainDatabase;
  OBJECTS: R2Bucket;
  EMAIL: SendEmail;
  QUEUES: QueueConfig[];
  CONTROL_TOKEN: string;
}

/** What `service_binding_extra_handlers` adds to a service binding. */
interface Consumer {
  scheduled(options: { cron: string }): Promise<{ outcome: string }>;
  queue(name: string, messages: ConsumerMessage[], metadata: MessageBatchMetadata): Promise<BatchResult>;
}

export interface Broker {
  /** Begins to hand out batches, first of what the last runner left. */
  start(): Promise<void>;
  /** Resolves once the messages are on disk. */
  send(queue: string, messages: NewMessage[]): Promise<QueueMetrics>;
  /** Waits until these queues have no message due and no batch running. Delayed messages are not waited for. */
  drain(queues: string[], deadline: number): Promise<void>;
}

/** One broker has all the queues, so that a message moves to its dead-letter queue in one transaction. */
export function brokerOf(env: Env): Broker {
  return env.BROKER.getByName("queues");
}

export async function report(env: Env, capture: Capture): Promise<void> {
  await env.RUNNER.fetch("http://runner/", { method: "POST", body: JSON.stringify(capture) });
}
