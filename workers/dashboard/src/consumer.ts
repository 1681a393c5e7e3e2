import { ERROR_STATUS, type ErrorCode, type LogFields, WaybillError } from "@waybill/runtime";
import type { Commands } from "@waybill/store";
import { type Env, log } from "./context.ts";

/** The log field for a command whose first argument is an id. Other arguments may be personal, and are not logged. */
const SUBJECTS: Partial<Record<keyof Commands, string>> = {
  eraseOrder: "order",
  replayDelivery: "delivery",
  retryNotification: "notification",
  updateSubscription: "subscription",
  deleteSubscription: "subscription",
  rotateSecret: "subscription",
  replaySubscription: "subscription",
  testSubscription: "subscription",
};

/** Has the consumer do something, and logs that it was asked. Every change that the dashboard makes comes this way. */
export async function ask<Name extends keyof Commands>(
  env: Env,
  name: Name,
  ...input: Parameters<Commands[Name]>
): Promise<Awaited<ReturnType<Commands[Name]>>> {
  const result = await env.CONSUMER.run(name, ...input);
  const subject = SUBJECTS[name];
  const id = String(input[0]);
  const fields: LogFields = { command: name, ...(subject && /^\w{1,64}$/.test(id) && { [subject]: id }) };
  if ("value" in result) {
    log.info("command_done", fields);
    return result.value;
  }
  const { code, content } = result.error;
  log.warn("command_refused", { ...fields, code });
  throw new WaybillError(Object.hasOwn(ERROR_STATUS, code) ? (code as ErrorCode) : "unavailable", content);
}
