import { ConflictError, DatabaseOutage, readProgress, saveProgress } from "@waybill/store";
import type { Context } from "../context.ts";
import { type Chore, oncePerInvocation } from "./chore.ts";

/** A chore that goes through items in a fixed order, a page at a time. `Place` is any JSON value but null. */
export interface Walk<Item, Place> {
  /** Its progress is stored under this name. */
  name: string;
  /** The most items of one step. 100 unless given. */
  page?: number;
  /** The next `limit` items, from the start if `after` is absent. Fewer mean that the end is reached. */
  read(context: Context, after: Place | undefined, limit: number): Promise<Item[]>;
  placeOf(item: Item): Place;
  /** If it throws, it gets each half of the items in turn, so it must be safe to repeat. */
  work(context: Context, items: Item[]): Promise<unknown>;
  /** Has these items halved before they are tried, unless there is only one. */
  isTooMuch?(items: Item[]): boolean;
  /** `wait` there for new items, `restart` the next minute, or `stop` for good once no item has failed. */
  atEnd: "wait" | "restart" | "stop";
  /** The walk starts over whenever this changes, to look again at what it passed. */
  round?(context: Context): Promise<unknown> | unknown;
}

interface Progress<Place> {
  round?: string | undefined;
  after?: Place | undefined;
  /** The place before the first item that failed, and when to go back there. */
  retry?: { after?: Place | undefined; at: number } | undefined;
  /** How often it has gone back. */
  retries?: number;
  isDone?: boolean;
}

const FIRST_RETRY_MS = 5 * 60_000;
const LONGEST_RETRY_MS = 24 * 3_600_000;

const allProgress = oncePerInvocation(({ DB }) => readProgress(DB));

/**
 * Makes a chore that no item can block. An item that fails alone is logged and passed over, and the walk returns to it
 * after five minutes, and then at growing intervals.
 *
 * @example
 * const recount = walk<OrderRow & { position: number }, number>({
 *   name: "recount",
 *   read: ({ DB }, after = 0, limit) => readOrdersAfter(DB, after, limit),
 *   placeOf: ({ position }) => position,
 *   work: ({ DB }, orders) => recountOrders(DB, orders),
 *   atEnd: "stop",
 * });
 */
export function walk<Item, Place>(plan: Walk<Item, Place>): Chore {
  const { name, page = 100, atEnd } = plan;
  return async (context) => {
    const stored: Progress<Place> = JSON.parse((await allProgress(context)).get(name) ?? "{}");
    const round = JSON.stringify(await plan.round?.(context));
    const progress: Progress<Place> = stored.round === round ? { ...stored } : { round };
    if (progress.isDone) return false;

    const items = await plan.read(context, progress.after, page);
    const { waiting, succeeded, hasFailed } = await workThrough(context, plan, items, progress);
    const hasMore = waiting > 0 || items.length >= page;
    const next = hasMore ? progress : afterTheEnd(progress, atEnd, context.now());
    // A walk with nothing to do writes nothing, not even a new round.
    const hasMoved = items.length > 0 || stored.round === round || next.isDone;
    const json = JSON.stringify(next);
    if (hasMoved && (hasFailed || json !== JSON.stringify(stored))) {
      await saveProgress(context.DB, name, json);
      (await allProgress(context)).set(name, json);
    }

    // When a whole page fails, the fault is more likely the platform's than the items', so the next page can wait.
    if (hasMore) return succeeded > 0 || !context.hasBudget();
    return (next.retries ?? 0) > (progress.retries ?? 0);
  };
}

/** Halves what fails until the item at fault is alone, and moves `progress` past each item that has had its try. */
async function workThrough<Item, Place>(
  context: Context,
  { name, work, placeOf, isTooMuch, atEnd }: Walk<Item, Place>,
  items: Item[],
  progress: Progress<Place>,
): Promise<{ waiting: number; succeeded: number; hasFailed: boolean }> {
  const groups = items.length > 0 ? [items] : [];
  const halve = (group: Item[]): number =>
    groups.unshift(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
  let succeeded = 0;
  let hasFailed = false;
  for (let group = groups.shift(); group; group = context.hasBudget() ? groups.shift() : undefined) {
    if (group.length > 1 && isTooMuch?.(group)) {
      halve(group);
      continue;
    }
    const last = placeOf(group.at(-1) as Item);
    try {
      await work(context, group);
      succeeded += group.length;
    } catch (error) {
      // The items are not at fault either if the work needs another database, and that one is down.
      if (error instanceof DatabaseOutage && (error.database ?? 0) !== context.database && atEnd !== "restart")
        throw error;
      // If D1 cannot take this small write either, no item is at fault, and the step ends here.
      if (!hasFailed) await saveProgress(context.DB, name, JSON.stringify(progress));
      hasFailed = true;
      if (group.length > 1) {
        halve(group);
        continue;
      }
      const item = JSON.stringify(last);
      if (!(error instanceof ConflictError)) context.log.error("chore_item_failed", error, { chore: name, item });
      const wait = Math.min(FIRST_RETRY_MS * 4 ** (progress.retries ?? 0), LONGEST_RETRY_MS);
      progress.retry ??= { after: progress.after, at: context.now() + wait };
    }
    progress.after = last;
  }
  return { waiting: groups.flat().length, succeeded, hasFailed };
}

function afterTheEnd<Place>(
  progress: Progress<Place>,
  atEnd: Walk<unknown, Place>["atEnd"],
  now: number,
): Progress<Place> {
  const { round, after, retry, retries = 0 } = progress;
  if (atEnd === "restart") return { round };
  if (!retry) return atEnd === "stop" ? { round, isDone: true } : { round, after };
  return retry.at > now ? progress : { round, after: retry.after, retries: retries + 1 };
}
