import type { WakeUpCall } from "@waybill/contracts";
import { type DueTimes, readDueTimes, type SubscriptionRow } from "@waybill/store";
import type { Context } from "../context.ts";
import { whereverPossible } from "../databases/everywhere.ts";

const MAX_BATCH_MESSAGES = 100;
const GATHER_MS = 250;

interface Call {
  slow: number;
  message: MessageSendRequest<WakeUpCall>;
}

const callFor = ({ database }: Context, subscription: string, helper: boolean): WakeUpCall =>
  database === 0 ? { format: 1, subscription, helper } : { format: 1, subscription, helper, database };

interface Waking {
  horizonMs?: number;
  helper?: boolean;
}

function callsFor(context: Context, due: DueTimes, { horizonMs = 0, helper = false }: Waking = {}): Call[] {
  return due.flatMap(({ subscription, slow, due_at }): Call[] => {
    const wait = Math.max(0, due_at - context.now());
    if (wait > horizonMs) return [];
    return [{ slow, message: { body: callFor(context, subscription, helper), delaySeconds: Math.ceil(wait / 1000) } }];
  });
}

/** Wakes one sender for each subscription that has something due within `horizonMs`, at the time when it is due. */
export function wakeSenders(context: Context, due: DueTimes, waking?: Waking): Promise<void> {
  return send(context, callsFor(context, due, waking));
}

export interface WakeUps {
  add(there: Context, due: DueTimes): void;
  flush(): Promise<void>;
}

/** `wakeSenders` for databases that work side by side, in one request. One that hangs keeps the others only a moment. */
export function gatherWakeUps(context: Context): WakeUps {
  const calls: Call[] = [];
  let sent = Promise.resolve();
  let timer: ReturnType<typeof setTimeout> | null = null;
  function flush(): Promise<void> {
    if (timer !== null) clearTimeout(timer);
    timer = null;
    sent = sent.then(() => send(context, calls.splice(0)));
    return sent;
  }
  return {
    add(there, due) {
      calls.push(...callsFor(there, due));
      timer ??= setTimeout(flush, GATHER_MS);
    },
    flush,
  };
}

/** Looks in this database's outbox, and wakes a sender for each subscription that has something due. */
export async function wakeDueSenders(context: Context): Promise<void> {
  await wakeSenders(context, await readDueTimes(context.DB, context.now()));
}

/** The cron makes up for a database that does not answer. */
export async function wakeSendersEverywhere(context: Context): Promise<void> {
  await whereverPossible(context, "sender_not_woken", wakeDueSenders);
}

/** Has `wakeSendersEverywhere` run at a time, if that is within `horizonMs`. */
export async function wakeAllAt(context: Context, time: number, horizonMs: number): Promise<void> {
  const wait = time - context.now();
  if (wait > horizonMs) return;
  await send(context, [
    { slow: 0, message: { body: { format: 1 }, delaySeconds: Math.max(0, Math.ceil(wait / 1000)) } },
  ]);
}

/** One message for each sender that is wanted, since a backlog of messages is what makes Queues add consumers. */
export function wakeHelpers(context: Context, { id, slow }: SubscriptionRow, count: number): Promise<void> {
  const call: Call = { slow, message: { body: callFor(context, id, true) } };
  return send(context, Array(count).fill(call));
}

/** The outbox is the truth, and the cron repeats a call that is lost, so this never throws. */
async function send({ env, log }: Context, calls: Call[]): Promise<void> {
  for (const [slow, own] of Map.groupBy(calls, (call) => call.slow)) {
    const queue = slow ? env.SLOW_NOTIFICATIONS : env.NOTIFICATIONS;
    const messages = own.map(({ message }) => message);
    try {
      while (messages.length > 0) await queue.sendBatch(messages.splice(0, MAX_BATCH_MESSAGES));
    } catch (error) {
      log.error("sender_not_woken", error, { tier: slow ? "slow" : "healthy" });
    }
  }
}
