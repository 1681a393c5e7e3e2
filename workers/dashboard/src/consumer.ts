import type { Commands } from "@waybill/contracts";
import { countOf, ERROR_STATUS, type ErrorCode, WaybillError } from "@waybill/runtime";
import { formatInstant } from "@waybill/ucp";
import { audit } from "./audit.ts";
import { type Asker, log } from "./context.ts";

type Result<Name extends keyof Commands> = Awaited<ReturnType<Commands[Name]>>;
type Entry = [action: string, subject?: string | undefined, detail?: string | undefined];

/** The names of the fields that an edit gives, with the values that can be neither secret nor personal. */
const editsIn = (edit: object): string =>
  Object.entries(edit)
    .filter(([name, value]) => value !== undefined && name !== "profile")
    .map(([name, value]) =>
      typeof value === "boolean" || typeof value === "number" || name === "state" ? `${name}=${value}` : name,
    )
    .join(", ");

/** What the audit trail says of each command, or `undefined` for one that is routine or changes nothing. */
const ENTRIES: {
  [Name in keyof Commands]: (input: Parameters<Commands[Name]>, result: Result<Name>) => Entry | undefined;
} = {
  register: () => undefined,
  readMerchantKeys: () => undefined,
  sealKeyCheck: () => undefined,
  beginRestore: ([{ backup, records: _records, ...options }]) => ["restore.start", backup.id, editsIn(options)],
  loadRecord: () => undefined,
  advanceRestore: (_input, { id, stage }) => (stage === "done" ? ["restore.finish", id] : undefined),
  saveMerchant: ([edit], { profile }) => ["merchant.save", profile, editsIn(edit)],
  removeMerchant: (_input, { profile }) => ["merchant.remove", profile],
  saveRecipient: ([{ unsubscribed }]) =>
    unsubscribed === undefined ? undefined : [unsubscribed ? "recipient.unsubscribe" : "recipient.resubscribe"],
  refreshOrder: (_input, { key }) => ["order.refresh", key],
  eraseOrder: ([key]) => ["order.erase", key],
  eraseReference: (_input, { orders }) => ["buyer.erase", undefined, countOf(orders, "order")],
  replayDelivery: ([id], { outcome }) => ["delivery.replay", id, outcome],
  replayDeliveries: (_input, { requeued }) => ["delivery.replay", undefined, `${requeued} queued`],
  retryNotification: ([id]) => ["notification.retry", id],
  createSubscription: ([{ channel }], { id }) => ["subscription.create", id, channel],
  updateSubscription: ([id, edit]) => ["subscription.update", id, editsIn(edit)],
  deleteSubscription: ([id]) => ["subscription.delete", id],
  rotateSecret: ([id]) => ["subscription.rotate_secret", id],
  replaySubscription: ([id, since]) => ["subscription.replay", id, `since ${formatInstant(since)}`],
  testSubscription: ([id]) => ["subscription.test", id],
};

/** The log field for each kind of id, as the other Workers name it. */
const LOG_FIELDS = new Map([
  ["ord", "order"],
  ["dlv", "delivery"],
  ["ntf", "notification"],
  ["sub", "subscription"],
]);

/** Has the consumer do something, and records who asked. Every change to orders, merchants and subscriptions comes this way. */
export async function ask<Name extends keyof Commands>(
  c: Asker,
  name: Name,
  ...input: Parameters<Commands[Name]>
): Promise<Result<Name>> {
  const result = await c.env.CONSUMER.run(name, ...input);
  const logged = (id: unknown): Record<string, string> => {
    const field = typeof id === "string" && LOG_FIELDS.get(/^(\w{3})_[0-9a-f]{32}(_\d+)*$/.exec(id)?.[1] ?? "");
    return { command: name, actor: c.var.caller.id, ...(field && { [field]: id }) };
  };
  if ("error" in result) {
    const { code, content } = result.error;
    log.warn("command_refused", { ...logged(input[0]), code });
    throw new WaybillError(Object.hasOwn(ERROR_STATUS, code) ? (code as ErrorCode) : "unavailable", content);
  }
  const entry = ENTRIES[name](input, result.value);
  log.info("command_done", logged(entry?.[1]));
  if (entry) await audit(c, ...entry);
  return result.value;
}
