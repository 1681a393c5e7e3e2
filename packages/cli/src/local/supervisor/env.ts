import type { Capture, QueueRoles } from "./protocol.ts";

export interface Env {
  EDGE: Fetcher;
  DASHBOARD: Fetcher;
  CONSUMER: Consumer;
  /** These two are functions in the runner's process. */
  RUNNER: Fetcher;
  ELSEWHERE: Fetcher;
  DB: D1Database;
  EMAIL: SendEmail;
  QUEUES: QueueRoles;
  CONTROL_TOKEN: string;
}

/** What `service_binding_extra_handlers` adds to a service binding. */
interface Consumer {
  scheduled(options: { cron: string }): Promise<{ outcome: string }>;
  queue(name: string, messages: Pick<Message, "id" | "timestamp" | "attempts" | "body">[]): Promise<BatchResult>;
}

export interface BatchResult {
  outcome: string;
  explicitAcks: string[];
  retryBatch: { retry: boolean; delaySeconds?: number };
  retryMessages: { msgId: string; delaySeconds?: number }[];
}

export function producerOf(env: Env, queue: string): Queue {
  return Reflect.get(env, queue);
}

export async function report(env: Env, capture: Capture): Promise<void> {
  await env.RUNNER.fetch("http://runner/", { method: "POST", body: JSON.stringify(capture) });
}
