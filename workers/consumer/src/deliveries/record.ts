import type { DeliveryMessage } from "@waybill/contracts";
import { CONNECTIONS, ConflictError, DatabaseOutage, type OpenDatabase, type OutageKind } from "@waybill/store";
import pLimit from "p-limit";
import type { Context } from "../context.ts";
import { noteOutage } from "../databases/outages.ts";
import { catchUp } from "../databases/placement.ts";
import { gatherWakeUps } from "../notifications/wake.ts";
import { readBody } from "./bodies.ts";
import type { Body, Mode } from "./delivery.ts";
import { GroupTooLarge, groupsOf, halvesOf } from "./groups.ts";
import { type Result, recordGroup, type Shared } from "./record-group.ts";
import { route } from "./route.ts";

export interface Results {
  /** The deliveries that are now in D1. The result is absent for one that was there already. */
  recorded: Map<string, Result | undefined>;
  /** The deliveries that can be tried at once: nothing failed, but this invocation had no budget left for them. */
  postponed: Set<string>;
  /** The deliveries that wait because a database itself failed. */
  outages: Map<string, OutageKind>;
}

/** Reading this much takes a few seconds of CPU, well inside an invocation's thirty. */
const INVOCATION_BYTES = 64 * 1024 * 1024;

/**
 * Records deliveries in order of arrival, each in its order's database and in as few groups as memory allows. A group
 * that fails is halved until the message at fault is alone, unless the fault is the database's. Never throws.
 */
export async function recordDeliveries(context: Context, messages: DeliveryMessage[], mode: Mode): Promise<Results> {
  const run = new Run(context, mode);
  for (const group of groupsOf(messages)) await run.record(group);
  return run.results();
}

const idOf = ({ envelope }: DeliveryMessage): string => envelope.id;

class Run {
  readonly #context: Context;
  readonly #mode: Mode;
  readonly #results: Results = { recorded: new Map(), postponed: new Set(), outages: new Map() };
  /** A database that has failed is not tried again. If it is the main one, that ends the work. */
  readonly #down = new Map<number, DatabaseOutage>();
  readonly #shared: Shared;
  #bytesRead = 0;
  #hasFailed = false;

  constructor(context: Context, mode: Mode) {
    this.#context = context;
    this.#mode = mode;
    this.#shared = { inTurn: pLimit(1), wakeUps: gatherWakeUps(context) };
  }

  /** A retry costs one of a message's twenty, so after a failure even those that were not tried must wait their turn. */
  results(): Results {
    return this.#hasFailed ? { ...this.#results, postponed: new Set() } : this.#results;
  }

  async record(messages: DeliveryMessage[]): Promise<void> {
    if (!this.#mayGoOn(0, messages)) return;
    const bodies: Body[] = [];
    for (const message of messages) {
      await readBody(this.#context.OBJECTS, message, this.#mode).then(
        (body) => bodies.push(body),
        (error: unknown) => this.#fail([message], error),
      );
    }
    try {
      const { groups, open, stranded } = await route(this.#context, bodies);
      for (const { body, error } of stranded) this.#fail([body.message], error);
      await pLimit(CONNECTIONS).map(groups, ([database, group]) => this.#recordIn(database, group, open));
    } catch (error) {
      this.#fail(messagesOf(bodies), error);
    }
    await this.#shared.wakeUps.flush();
    this.#bytesRead += messages.reduce((sum, { envelope }) => sum + envelope.size, 0);
  }

  async #recordIn(database: number, whole: Body[], open: OpenDatabase[]): Promise<void> {
    const waiting = whole.length > 0 ? [whole] : [];
    let hasCaughtUp = false;
    for (let group = waiting.shift(); group; group = waiting.shift()) {
      if (!this.#mayGoOn(database, messagesOf(group))) continue;
      try {
        const there = this.#context.in(database);
        if (!hasCaughtUp) await catchUp(there, open);
        hasCaughtUp = true;
        const { results, bytes } = await recordGroup(there, group, this.#mode, this.#shared);
        for (const { keys } of group) this.#results.recorded.set(keys.id, results.get(keys.id));
        this.#bytesRead += bytes;
      } catch (error) {
        if (error instanceof DatabaseOutage || group.length === 1) this.#fail(messagesOf(group), error);
        else {
          this.#hasFailed ||= !(error instanceof GroupTooLarge || error instanceof ConflictError);
          waiting.unshift(...halvesOf(group));
        }
      }
    }
  }

  /** If not, this notes why the messages must wait. */
  #mayGoOn(database: number, messages: DeliveryMessage[]): boolean {
    const outage = this.#down.get(database);
    if (!outage && this.#bytesRead < INVOCATION_BYTES && this.#context.hasBudget()) return true;
    for (const id of messages.map(idOf)) {
      if (outage) this.#results.outages.set(id, outage.kind);
      else this.#results.postponed.add(id);
    }
    return false;
  }

  #fail(messages: DeliveryMessage[], error: unknown): void {
    const { log } = this.#context;
    if (!(error instanceof DatabaseOutage)) {
      this.#hasFailed ||= !(error instanceof ConflictError);
      for (const delivery of messages.map(idOf)) log.error("delivery_not_processed", error, { delivery });
      return;
    }
    const { kind, database } = error;
    for (const id of messages.map(idOf)) this.#results.outages.set(id, kind);
    if (this.#down.has(database ?? 0)) return;
    this.#down.set(database ?? 0, error);
    noteOutage(this.#context, error);
    log.error("database_unreachable", error, { outage: kind, database, deliveries: messages.length });
  }
}

const messagesOf = (bodies: Body[]): DeliveryMessage[] => bodies.map(({ message }) => message);
