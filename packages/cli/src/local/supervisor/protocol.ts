/** What the runner, on Node, and its supervisor, inside workerd, say to each other. */

export interface Migration {
  name: string;
  statements: string[];
}

export interface Controls {
  /** Migrates each database that is bound, and says how many the stored data needs. */
  migrate(input: { migrations: Migration[] }): Promise<number>;
  /** Queues the `unfinished` deliveries, starts the queues, and lets requests in. */
  open(input: { unfinished: string[] }): Promise<void>;
  /** Fires the consumer's cron once. */
  sweep(): Promise<void>;
  /** Waits until the consumer has had every delivery that is queued now. */
  finishDeliveries(): Promise<void>;
  /** Waits until the other queues are idle too, or for `patienceMs`. */
  finishNotifications(input: { patienceMs: number }): Promise<void>;
  /** Stops acknowledging. */
  close(): Promise<void>;
}

export type Address = string | { email: string; name?: string };

export interface SentEmail {
  from: Address;
  to: Address | Address[];
  replyTo?: Address;
  subject: string;
  text?: string;
  html?: string;
  headers?: Record<string, string>;
}

/** Something that would have left Cloudflare, and has no receiver on this machine. */
export type Capture = { type: "email"; email: SentEmail } | { type: "queue"; queue: string; body: unknown };

export type QueueConfig = {
  name: string;
  /** The supervisor's binding to the Worker that consumes it. */
  consumer: "CONSUMER" | "PRINTER" | "USER_WORKER";
  /** True of the deliveries queue and its dead-letter queue. */
  carriesDeliveries: boolean;
  batchSize: number;
  batchTimeoutMs: number;
  maxRetries: number;
  retryDelaySeconds: number;
  maxConcurrency: number;
  deadLetterQueue: string | null;
};

export type ProducerConfig = { queue: string; delaySeconds: number };
