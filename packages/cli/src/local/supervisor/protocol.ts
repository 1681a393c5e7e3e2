/** What the runner, on Node, and its supervisor, inside workerd, say to each other. */

export interface Migration {
  name: string;
  statements: string[];
}

export interface Controls {
  /** Migrates, queues again what the last runner left unfinished, and lets requests in. */
  open(input: { migrations: Migration[]; unfinished: string[] }): Promise<void>;
  /** Fires the consumer's cron once. */
  sweep(): Promise<void>;
  /** Waits until the consumer has had every delivery that is queued now. */
  finishDeliveries(): Promise<void>;
  /** Waits until nothing is being sent or about to be, or for `patienceMs`. */
  finishNotifications(input: { patienceMs: number }): Promise<void>;
  /** Stops acknowledging. */
  close(): Promise<void>;
  /** The deliveries that are waiting for a retry. */
  listUnfinished(): Promise<string[]>;
}

export type Address = string | { email: string; name?: string };

export interface SentEmail {
  from: Address;
  to: Address | Address[];
  subject: string;
  text?: string;
  html?: string;
  headers?: Record<string, string>;
}

/** Something that would have left Cloudflare, and has no receiver on this machine. */
export type Capture = { type: "email"; email: SentEmail } | { type: "queue"; queue: string; body: unknown };

/** The queues by what they carry. The supervisor has a producer binding named after each of the first two kinds. */
export interface QueueRoles {
  /** The deliveries queue, then its dead-letter queue. */
  deliveries: string[];
  wakeUps: string[];
  subscribers: string[];
}
