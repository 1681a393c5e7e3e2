import { ConflictError, type DeliveryMessage, isReachable } from "@waybill/store";
import type { Context } from "../context.ts";
import type { Mode } from "./case.ts";
import { commitGroup, GROUP_BYTES, GroupTooLarge } from "./commit-group.ts";
import type { Result } from "./plan.ts";

export interface Processed {
  /** The deliveries that are now in D1. The result is absent for one that was there already. */
  recorded: Map<string, Result | undefined>;
  /** The deliveries that this invocation had no budget left to try. */
  postponed: Set<string>;
}

/** Reading this much takes a few seconds of CPU, well inside an invocation's thirty. */
const INVOCATION_BYTES = 64 * 1024 * 1024;

const TRIES_BEFORE_SPLITTING = 2;
const TRIES_ALONE = 6;

/**
 * Applies deliveries in order of arrival, in as few transactions as memory allows. A group that fails is halved until
 * the message at fault is alone, so that it never fails its neighbours. Never throws.
 */
export async function processDeliveries(context: Context, messages: DeliveryMessage[], mode: Mode): Promise<Processed> {
  const recorded: Processed["recorded"] = new Map();
  const waiting = groupBySize(inArrivalOrder(messages));
  let bytesRead = 0;

  while (bytesRead < INVOCATION_BYTES && context.hasBudget()) {
    const group = waiting.shift();
    if (!group) break;
    try {
      const committed = await commitDespiteRaces(context, group, mode);
      for (const { envelope } of group) recorded.set(envelope.id, committed.results.get(envelope.id));
      bytesRead += committed.bytesRead;
    } catch (error) {
      const isExpected = error instanceof ConflictError || error instanceof GroupTooLarge;
      if (!isExpected && !(await isReachable(context.DB))) {
        context.log.error("database_unreachable", error, { deliveries: messages.length - recorded.size });
        return { recorded, postponed: new Set() };
      }
      const half = Math.ceil(group.length / 2);
      if (group.length > 1) waiting.unshift(group.slice(0, half), group.slice(half));
      else context.log.error("delivery_not_processed", error, { delivery: group[0]?.envelope.id });
    }
  }
  return { recorded, postponed: new Set(waiting.flat().map(({ envelope }) => envelope.id)) };
}

async function commitDespiteRaces(
  context: Context,
  group: DeliveryMessage[],
  mode: Mode,
): ReturnType<typeof commitGroup> {
  const tries = group.length > 1 ? TRIES_BEFORE_SPLITTING : TRIES_ALONE;
  for (let tried = 1; ; tried += 1) {
    try {
      return await commitGroup(context, group, mode);
    } catch (error) {
      if (!(error instanceof ConflictError) || tried === tries) throw error;
      await context.sleep(context.random() * 20 * tried);
    }
  }
}

/** The queue may hand over one message twice in a batch. */
function inArrivalOrder(messages: DeliveryMessage[]): DeliveryMessage[] {
  const distinct = new Map(messages.map((message) => [message.envelope.id, message]));
  return [...distinct.values()].sort((a, b) => a.envelope.receivedAt - b.envelope.receivedAt);
}

function groupBySize(messages: DeliveryMessage[]): DeliveryMessage[][] {
  const groups: DeliveryMessage[][] = [];
  let room = -1;
  for (const message of messages) {
    if (message.envelope.size > room) {
      groups.push([]);
      room = GROUP_BYTES;
    }
    groups.at(-1)?.push(message);
    room -= message.envelope.size;
  }
  return groups;
}
