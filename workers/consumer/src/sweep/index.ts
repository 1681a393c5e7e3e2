// The cron takes one step of each chore. A chore with more to do carries on as a chain of messages on the chores queue.
// D1 holds the one link that each chain may follow, so a message that is repeated or overtaken ends there, and neither
// the queue nor the next minute's cron can fork a chain. Each database but the main one has its round of chores in an
// invocation of its own, through the same queue.
import {
  DatabaseOutage,
  endChain,
  followLink,
  hasSeveral,
  type Link,
  readLiveChains,
  requireAdmission,
  startChain,
} from "@waybill/store";
import * as z from "zod";
import type { Context } from "../context.ts";
import { CHORES, choresOf } from "./chores.ts";
import { tendDatabases } from "./databases.ts";

/** A chain that has been silent for this long has lost its message or its consumer, and the cron starts another. */
const LEASE_MS = 3 * 60_000;

/** A turn ends at whichever comes first, so that chores share the queue and an invocation stays inside its limits. */
const TURN_MS = 10_000;
const TURN_STEPS = 20;

/** The next turn of a chain, or without one a whole round. `database` is the main one unless given. */
const ChoreMessage = z.object({
  format: z.literal(1),
  chore: z.string().optional(),
  link: z.string().optional(),
  database: z.int().optional(),
});
type ChoreMessage = z.infer<typeof ChoreMessage>;

export async function sweep(context: Context): Promise<void> {
  const isStopped = watchForStop(context, -Infinity);
  if (hasSeveral(context.bindings) && !(await isStopped()))
    await startRounds(context).catch(logged(context, "databases"));
  await doRound(context, isStopped);
}

async function startRounds(context: Context): Promise<void> {
  const rounds = (await tendDatabases(context)).map((database) => ({
    body: { format: 1, database } satisfies ChoreMessage,
  }));
  if (rounds.length > 0) await context.env.CHORES.sendBatch(rounds);
}

async function doRound(context: Context, isStopped = watchForStop(context, -Infinity)): Promise<void> {
  const chained = await readLiveChains(context.DB, context.now()).catch(logged(context, "chains"));
  for (const chore of choresOf(context.database)) {
    if (await isStopped()) return;
    if (chained?.includes(chore)) continue;
    // Should one chore use up the cron's budget, the rest get their step from the queue.
    if (!context.hasBudget() || (await step(context, chore))) await chain(context, chore).catch(logged(context, chore));
  }
}

/** Never asks for a retry: the cron takes up any chain that breaks. */
export async function carryOnChores(context: Context, messages: readonly Message[]): Promise<void> {
  for (const { body } of messages) {
    const { data } = ChoreMessage.safeParse(body);
    if (data) await carryOn(context, data).catch(logged(context, data.chore ?? "round"));
  }
}

async function carryOn(context: Context, { chore, link, database = 0 }: ChoreMessage): Promise<void> {
  if (chore && link) await takeTurn(context.in(database), { chore, link });
  else if (database > 0) await doRound(context.in(database));
}

async function chain(context: Context, chore: string): Promise<void> {
  const first = { chore, link: crypto.randomUUID() };
  const now = context.now();
  if (await startChain(context.DB, first, now, now + LEASE_MS)) await passOn(context, first);
}

async function takeTurn(context: Context, { chore, link }: Link): Promise<void> {
  const began = context.now();
  const next = { chore, link: crypto.randomUUID() };
  if (!(await followLink(context.DB, link, next, began + LEASE_MS))) return;
  // A restore deletes the chains as it begins, so there was none a moment ago.
  const isStopped = watchForStop(context, began);
  for (let steps = 0; steps < TURN_STEPS && context.now() < began + TURN_MS && context.hasBudget(); steps += 1) {
    if ((await isStopped()) || !(await step(context, chore))) return endChain(context.DB, next);
  }
  await passOn(context, next);
}

async function passOn(context: Context, link: Link): Promise<void> {
  try {
    await context.env.CHORES.send({
      format: 1,
      ...link,
      database: context.database || undefined,
    } satisfies ChoreMessage);
  } catch (error) {
    await endChain(context.DB, link);
    throw error;
  }
}

/**
 * Chores would take a half-loaded database, or one that is missing, for things to clear away. This asks at most once a
 * second.
 */
function watchForStop(context: Context, checkedAt: number): () => Promise<boolean> {
  const { bindings, DB, now } = context;
  let due = checkedAt + 1000;
  let isStopped = false;
  return async () => {
    if (isStopped || now() < due) return isStopped;
    due = now() + 1000;
    await requireAdmission(bindings, DB).catch((error: unknown) => {
      const kind = error instanceof DatabaseOutage && error.kind;
      if (kind === "unbound") logged(context, "bindings")(error);
      isStopped = kind === "unbound" || kind === "restoring";
    });
    return isStopped;
  };
}

/** A failure stops only its own chore, and only until the next minute. */
async function step(context: Context, chore: string): Promise<boolean> {
  return (await CHORES.get(chore)?.(context).catch(logged(context, chore))) ?? false;
}

const logged =
  ({ log, database }: Context, chore: string) =>
  (error: unknown): undefined =>
    void log.error("chore_failed", error, { chore, database: database || undefined });
