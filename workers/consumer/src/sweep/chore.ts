import { DAY_MS } from "@waybill/contracts";
import { readUpgradeTime } from "@waybill/store";
import type { Context } from "../context.ts";

/**
 * One small step of background work, which gives true if there is more to do at once. It keeps its progress in storage,
 * and must be safe to interrupt, to repeat, and to run beside itself.
 */
export type Chore = (context: Context) => Promise<boolean>;

/** The time before which something is older than `days`. Zero days means never, and nothing is from before time 0. */
export function cutoffOf({ now }: Context, days: number): number {
  return days > 0 ? now() - days * DAY_MS : 0;
}

/** For what several chores ask: it is read once, however many of them an invocation runs. */
export function oncePerInvocation<Value>(read: (context: Context) => Promise<Value>): typeof read {
  const answers = new WeakMap<Context, Promise<Value>>();
  return (context) => {
    const answer = answers.get(context) ?? read(context);
    answers.set(context, answer);
    return answer;
  };
}

export const upgradeTime = oncePerInvocation(({ DB, now }) => readUpgradeTime(DB, now()));

/** By then, no invocation of the earlier release can still be running. */
const OVERLAP_MS = 20 * 60_000;

/** As a walk's `round`, it takes a conversion through once more, for what the earlier release wrote meanwhile. */
export async function hasUpgradeSettled(context: Context): Promise<boolean> {
  return context.now() > (await upgradeTime(context)) + OVERLAP_MS;
}
