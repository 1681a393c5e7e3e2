import type { Backlog } from "@waybill/store";
import { Card, Empty } from "../../ui/blocks.tsx";
import type { Html } from "../../ui/layout.tsx";
import { formatCount, type Tone } from "../../ui/values.tsx";

/** Counting stops here, so that the overview costs the same however bad things are. */
export const COUNT_CAP = 100;

export function cappedCount(count: number): string {
  return count >= COUNT_CAP ? `${COUNT_CAP - 1}+` : formatCount(count);
}

type Concern = [count: Exclude<keyof Backlog, "oldest_due_at">, tone: Tone, what: string, remedy: string, href: string];

const CONCERNS: Concern[] = [
  ["failed_deliveries", "bad", "Deliveries that failed", "Replay", "/deliveries?outcome=failed"],
  ["invalid_deliveries", "bad", "Deliveries that could not be read", "See why", "/deliveries?outcome=invalid"],
  ["failed_notifications", "bad", "Notifications out of retries", "Retry", "/notifications?state=failed"],
  ["disabled_subscriptions", "bad", "Disabled subscriptions", "Resume", "/subscriptions?state=disabled"],
  ["failing_subscriptions", "warn", "Subscriptions that are failing", "Inspect", "/subscriptions?state=active"],
  ["held_deliveries", "warn", "Deliveries held for a registration", "Release", "/deliveries?outcome=held"],
  ["recent_refusals", "warn", "Kinds of refusal in the last day", "See why", "/refusals"],
  ["stalled_orders", "warn", "Stalled orders", "Follow up", "/orders?stalled=true"],
];

export function NeedsAttention({ backlog }: { backlog: Backlog }): Html {
  const concerns = CONCERNS.filter(([count]) => backlog[count] > 0);
  return (
    <Card title="Needs attention">
      {concerns.length === 0 ? (
        <Empty title="All clear">Held and failed deliveries, refusals and stalled orders will show here.</Empty>
      ) : (
        <ul class="list attention">
          {concerns.map(([count, tone, what, remedy, href]) => (
            <li>
              <span class={`badge ${tone}`}>{cappedCount(backlog[count])}</span>
              <span>{what}</span>
              <a href={href} aria-label={`${remedy}: ${what.toLowerCase()}`}>
                {remedy}
              </a>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
