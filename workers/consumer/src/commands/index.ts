import type { CommandResult, Commands } from "@waybill/contracts";
import { toWaybillError } from "@waybill/runtime";
import { ConflictError, requireBindings } from "@waybill/store";
import { type Context, createContext, type Env, type World } from "../context.ts";
import { advanceRestore, loadRecord } from "../restore/advance.ts";
import { beginRestore, sealKeyCheck } from "../restore/begin.ts";
import { replayDeliveries, replayDelivery } from "./deliveries.ts";
import { eraseOrder, eraseReference } from "./erase.ts";
import { readMerchantKeys, removeMerchant, saveMerchant } from "./merchants.ts";
import { replaySubscription, retryNotification, testSubscription } from "./notifications.ts";
import { saveRecipient } from "./recipients.ts";
import { refreshOrder } from "./refresh.ts";
import { register } from "./register.ts";
import { createSubscription, deleteSubscription, rotateSecret, updateSubscription } from "./subscriptions.ts";

type Command<Name extends keyof Commands> = (
  context: Context,
  ...input: Parameters<Commands[Name]>
) => ReturnType<Commands[Name]>;

const COMMANDS: { [Name in keyof Commands]: Command<Name> } = {
  saveMerchant,
  removeMerchant,
  readMerchantKeys,
  register,
  saveRecipient,
  refreshOrder,
  eraseOrder,
  eraseReference,
  replayDelivery,
  replayDeliveries,
  createSubscription,
  updateSubscription,
  deleteSubscription,
  rotateSecret,
  replaySubscription,
  testSubscription,
  retryNotification,
  sealKeyCheck,
  beginRestore,
  loadRecord,
  advanceRestore,
};

const TRIES = 3;

/** Runs a command for the dashboard. One that loses a race has written nothing, and is simply run again. */
export async function runCommand<Name extends keyof Commands>(
  env: Env,
  name: Name,
  input: Parameters<Commands[Name]>,
  world?: Partial<World>,
): Promise<CommandResult<Name>> {
  const context = createContext(env, world);
  const command: Command<Name> = COMMANDS[name];
  for (let tried = 1; ; tried += 1) {
    try {
      // A registration checks this in its own transaction, and is too frequent to pay for it twice.
      if (name !== "register") await requireBindings(context.bindings);
      return { value: await command(context, ...input) };
    } catch (error) {
      if (error instanceof ConflictError && tried < TRIES) continue;
      const failure = toWaybillError(error);
      if (failure.cause) context.log.error("command_failed", failure.cause, { command: name });
      return { error: failure.toJSON() };
    }
  }
}
