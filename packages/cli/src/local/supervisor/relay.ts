import { type BatchResult, type Env, producerOf, report } from "./env.ts";

/** Cloudflare adds consumers when one is slow. Miniflare would let one hanging subscriber hold up its whole queue. */
const ADD_CONSUMER_AFTER_MS = 250;

/** The body of every delivery that the consumer has been handed and has not finished, by message id. */
export const unfinished = new Map<string, unknown>();

/** Batches by queue name. */
const started = new Map<string, number>();
const running = new Map<string, number>();
const markersInQueue = new Set<unknown>();

function add(counts: Map<string, number>, queue: string, amount: number): void {
  counts.set(queue, (counts.get(queue) ?? 0) + amount);
}

function total(counts: Map<string, number>, queues: string[]): number {
  return queues.reduce((sum, queue) => sum + (counts.get(queue) ?? 0), 0);
}

/** Hands a batch to the consumer. Every batch passes here, which is how the runner knows when its work is done. */
export async function relayBatch(batch: MessageBatch, env: Env, context: ExecutionContext): Promise<void> {
  const messages = batch.messages.filter(({ body }) => !markersInQueue.delete(body));
  if (messages.length === 0) return;

  if (env.QUEUES.subscribers.includes(batch.queue)) {
    for (const { body } of messages) await report(env, { type: "queue", queue: batch.queue, body });
  } else if (env.QUEUES.deliveries.includes(batch.queue)) {
    for (const { id, body } of messages) unfinished.set(id, body);
    for (const { id } of await consume(batch.queue, messages, env)) unfinished.delete(id);
  } else {
    // A retry that is asked for after the race comes too late, but the sweep repeats any wake-up call that is lost.
    const work = consume(batch.queue, messages, env);
    context.waitUntil(work);
    await Promise.race([work, scheduler.wait(ADD_CONSUMER_AFTER_MS)]);
  }
}

/** Gives back the messages that need no retry. */
async function consume(queue: string, messages: Message[], env: Env): Promise<Message[]> {
  add(started, queue, 1);
  add(running, queue, 1);
  try {
    const copies = messages.map(({ id, timestamp, attempts, body }) => ({ id, timestamp, attempts, body }));
    const result = await env.CONSUMER.queue(queue, copies);
    return messages.filter((message) => {
      const retry = retryFor(message, result);
      if (retry) message.retry({ delaySeconds: retry.delaySeconds });
      return !retry;
    });
  } finally {
    add(running, queue, -1);
  }
}

function retryFor({ id }: Message, result: BatchResult): QueueRetryOptions | undefined {
  if (result.explicitAcks.includes(id)) return undefined;
  const wholeBatch = result.retryBatch.retry || result.outcome !== "ok" ? result.retryBatch : undefined;
  return result.retryMessages.find(({ msgId }) => msgId === id) ?? wholeBatch;
}

/**
 * Waits until the queues are empty and no batch from them is running. Local queues keep their order, so once a marker
 * comes out, everything that was sent before it has too. Messages that were sent with a delay are not waited for.
 */
export async function drain(env: Env, queues: string[], deadline = Number.POSITIVE_INFINITY): Promise<void> {
  let batchesBefore: number;
  do {
    await waitFor(() => total(running, queues) === 0, deadline);
    batchesBefore = total(started, queues);
    for (const queue of queues) {
      const marker = crypto.randomUUID();
      markersInQueue.add(marker);
      await producerOf(env, queue).send(marker);
      await waitFor(() => !markersInQueue.has(marker), deadline);
    }
  } while (total(started, queues) > batchesBefore && Date.now() < deadline);
}

/** Polls, because workerd does not let one request await another's promise. */
export async function waitFor(condition: () => boolean, deadline: number): Promise<void> {
  while (!condition() && Date.now() < deadline) await scheduler.wait(10);
}
