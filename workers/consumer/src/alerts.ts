import type { Alert } from "@waybill/changes";
import { describeHealth, type MerchantHealth, newId } from "@waybill/contracts";
import { formatInstant, merchantName } from "@waybill/ucp";

function alert(type: Alert["type"], data: Alert["data"], now: number): Alert {
  return { id: newId("alt", now), type, timestamp: formatInstant(now), data };
}

export function deliveriesFailed(deliveries: string[], now: number): Alert {
  const count = deliveries.length === 1 ? "One delivery" : `${deliveries.length} deliveries`;
  const content =
    `${count} could not be applied before the queue's retries ran out. Nothing is lost: Waybill keeps trying. ` +
    "More may follow, and raise no alert until an hour has passed without any.";
  return alert("alert.deliveries_failed", { content, deliveries }, now);
}

export function subscriptionDisabled(subscription: string, because: string, now: number): Alert {
  const content = `The subscription ${subscription} was disabled because ${because}. It keeps collecting until it is resumed.`;
  return alert("alert.subscription_disabled", { content, subscription }, now);
}

export function subscriptionFailing(subscription: string, since: number, now: number): Alert {
  const content = `The subscription ${subscription} has accepted nothing since ${formatInstant(since)}. Waybill keeps trying. Once it is mended, replay it.`;
  return alert("alert.subscription_failing", { content, subscription }, now);
}

export function merchantFailing(merchant: string, health: MerchantHealth, now: number): Alert {
  const content = `Webhooks in the name of ${merchantName(merchant)} are failing: ${describeHealth(health)}. Its page in the dashboard says why.`;
  return alert("alert.merchant_failing", { content, merchant }, now);
}

export function databaseDown(database: number, since: number, now: number): Alert {
  const content = `Database ${database} has not answered since ${formatInstant(since)}. Its orders' webhooks are kept until it does, and new orders go elsewhere.`;
  return alert("alert.database_down", { content, database }, now);
}

export function storageLow(summary: string, now: number): Alert {
  return alert("alert.storage_low", { content: `Storage is running low. ${summary}` }, now);
}
