import { newId } from "@waybill/contracts";
import {
  type DueTimes,
  type Exchanged,
  exchangeLanes,
  type Lane,
  type Lease,
  readDueTimes,
  type SubscriptionRow,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { lanesPerSender } from "./capacity.ts";
import { stopsSubscription } from "./retry-policy.ts";
import { claimSeats, countHelpers, passSeatOn } from "./seats.ts";
import { type LaneReport, sendLane } from "./send-lane.ts";
import { settlementOf } from "./settlement.ts";
import { LEASE_MS, Shift } from "./shift.ts";
import { wakeDueSenders, wakeHelpers, wakeSenders } from "./wake.ts";

/** The longest that a sender goes without recording its finished lanes, and hearing of a pause or a hold. */
const TICK_MS = 1000;

/** One invocation's work for one subscription in one database: it leases lanes, sends several at once, and comes back for more. */
export class Sender {
  readonly #context: Context;
  readonly #shift: Shift;
  readonly #lease: Lease;
  readonly #unstarted: Lane[] = [];
  readonly #running = new Map<string, Promise<void>>();
  readonly #finished: LaneReport[] = [];
  #isSeated = false;
  /** It last got as many lanes as it could count on. */
  #expectsMore = false;

  constructor(context: Context, subscription: SubscriptionRow) {
    const now = context.now();
    this.#context = context;
    this.#shift = new Shift(context, subscription);
    this.#lease = { subscription: subscription.id, id: newId("lease", now), until: now + LEASE_MS };
  }

  /** Takes a seat and starts on the first lanes. False means that nothing is due, or that every seat is taken. */
  async start(): Promise<boolean> {
    if (this.#shift.isOver()) return false;
    const seats = await claimSeats(this.#context, this.#shift.subscription, this.#lease);
    if (seats.length === 0) return false;
    let due: DueTimes = [];
    try {
      const { progressed } = await this.#exchange(seats);
      // It read only notifications whose lanes are taken, and there may be others behind them.
      if (progressed && !this.#isSeated)
        due = (await this.#readDue()).filter(({ due_at }) => due_at <= this.#context.now());
    } finally {
      if (!this.#isSeated) await this.#leave(due);
    }
    return this.#isSeated;
  }

  /** Wakes as many more senders as there is work for. */
  async recruit(): Promise<void> {
    if (!this.#expectsMore) return;
    const { subscription } = this.#shift;
    await wakeHelpers(this.#context, subscription, await countHelpers(this.#context, subscription));
  }

  /** Goes on until nothing is due or the shift is over, and then wakes a sender for whatever is left. */
  async finish(): Promise<void> {
    let due: DueTimes = [];
    try {
      await this.#work();
      due = await this.#readDue();
    } finally {
      await this.#leave(due);
    }
  }

  async #work(): Promise<void> {
    try {
      while (this.#isSeated || this.#running.size + this.#finished.length > 0) {
        await this.#untilExchange();
        if (this.#shift.isStuck() && this.#unstarted.length > 0) await this.#handOver();
        else await this.#exchange();
      }
    } catch (error) {
      // What is on the wire is still worth recording. If that fails too, the lanes come free when the lease ends.
      this.#context.log.error("sender_stopped", error, { subscription: this.#lease.subscription });
      this.#shift.end();
      await Promise.all(this.#running.values());
      await this.#exchange();
    }
  }

  #leave(due: DueTimes): Promise<void> {
    const { subscription, seat } = this.#shift;
    // Of senders that leave together, only one has a successor that recruits.
    return passSeatOn(this.#context, subscription, this.#lease, { due, helper: seat > 0 });
  }

  /** Lanes should not wait behind requests that hang, while there are seats for other senders. */
  async #handOver(): Promise<void> {
    this.#shift.end();
    await this.#exchange();
    await wakeSenders(this.#context, await this.#readDue());
  }

  /** This database's copy of the subscription may not have heard yet that it is slow or held. */
  async #readDue(): Promise<DueTimes> {
    const { id, slow, held_until } = this.#shift.subscription;
    const due = await readDueTimes(this.#context.DB, this.#context.now(), id);
    return due.map((each) => ({ ...each, slow, due_at: Math.max(each.due_at, held_until) }));
  }

  async #untilExchange(): Promise<void> {
    const tick = this.#context.sleep(TICK_MS).then(() => true);
    while (!this.#needsExchange()) if (await Promise.race([tick, ...this.#running.values()])) return;
  }

  /** It asks for more as it starts its last lane, so that no connection stands idle while D1 answers. */
  #needsExchange(): boolean {
    if (this.#running.size === 0) return true;
    if (this.#finished.some(({ attempts }) => attempts.some(stopsSubscription))) return true;
    return this.#expectsMore && this.#finished.length > 0 && this.#unstarted.length === 0;
  }

  async #exchange(seats: number[] = []): Promise<Exchanged> {
    const shift = this.#shift;
    const now = this.#context.now();
    const settlement = settlementOf(shift.subscription, this.#finished.splice(0), now);
    if (settlement.disable) shift.end();
    const isOver = shift.isOver();
    if (isOver) this.#unstarted.length = 0;
    const keep = [...this.#running.keys(), ...this.#unstarted.map(({ order_key }) => order_key)];
    const room = isOver ? 0 : Math.max(0, lanesPerSender(shift.subscription) - keep.length);
    // It was woken for a whole share, so that is what it starts with.
    const atLeast = seats.length > 0 ? room : Math.min(room, shift.connections);
    const wanted = { seats, keep, room, atLeast };

    const exchanged = await exchangeLanes(this.#context, this.#lease, settlement, wanted, now);
    const { seat, lanes, subscription } = exchanged;
    this.#isSeated = seat !== undefined;
    shift.seat = seat ?? shift.seat;
    shift.subscription = subscription ?? shift.subscription;
    if (!subscription || !this.#isSeated) shift.end();
    this.#expectsMore = !isOver && lanes.flatMap(({ notifications }) => notifications).length >= atLeast;
    this.#unstarted.push(...lanes);
    this.#startLanes();
    if (settlement.disable) await wakeDueSenders(this.#context.in(0));
    return exchanged;
  }

  #startLanes(): void {
    while (this.#running.size < this.#shift.connections && !this.#shift.isOver()) {
      const lane = this.#unstarted.shift();
      if (!lane) return;
      const sending = sendLane(this.#context, lane, this.#shift).then((report) => {
        this.#running.delete(lane.order_key);
        this.#finished.push(report);
        this.#startLanes();
      });
      this.#running.set(lane.order_key, sending);
    }
  }
}
