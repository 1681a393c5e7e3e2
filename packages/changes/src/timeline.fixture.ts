import { read } from "../../ucp/src/order.fixture.ts";
import { applySnapshot } from "./apply-snapshot.ts";

/** One order's state, kept as JSON between snapshots as the store keeps it. Each arrives later than the last. */
export function timeline() {
  let stored = "";
  let clock = 0;
  const facts = [];
  return {
    facts,
    get order() {
      return JSON.parse(stored).order;
    },
    apply(body, timing = {}) {
      clock += 1000;
      const { order, dialect } = read(body);
      const result = applySnapshot(stored ? JSON.parse(stored) : undefined, {
        order,
        dialect,
        sentAt: clock,
        receivedAt: clock,
        ...timing,
      });
      stored = JSON.stringify(result.state);
      facts.push(...result.facts);
      return { ...result, types: result.facts.map(({ type }) => type) };
    },
  };
}

/** The result of the last of several snapshots. */
export function after(...bodies) {
  const order = timeline();
  return bodies.map((body) => order.apply(body)).at(-1);
}
