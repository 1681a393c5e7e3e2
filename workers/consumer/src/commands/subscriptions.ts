import { type ChannelName, newId, type SubscriptionInput, type SubscriptionPatch } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import { generateWebhookSecret } from "@waybill/signatures";
import {
  deleteSubscriptionRow,
  hastenRetries,
  headersOwnerOf,
  insertSubscription,
  patchSubscription,
  readSubscriptionRow,
  rotateSealedSecret,
  type SubscriptionRow,
  type SubscriptionSettings,
  shrinkOutboxStep,
} from "@waybill/store";
import type { Address, Channel } from "../channels/channel.ts";
import { CHANNELS } from "../channels/index.ts";
import type { Context } from "../context.ts";
import { everywhere, spreadEdits, whereverPossible } from "../databases/everywhere.ts";
import { wakeDueSenders } from "../notifications/wake.ts";
import { seal } from "../secrets.ts";
import { merchantFrom } from "./merchant-input.ts";

const ROTATION_OVERLAP_MS = 24 * 3_600_000;

export async function findSubscription({ main }: Context, id: string): Promise<SubscriptionRow> {
  const subscription = await readSubscriptionRow(main, id);
  if (!subscription) throw new WaybillError("not_found", "No subscription has this id.");
  return subscription;
}

export async function createSubscription(
  context: Context,
  input: SubscriptionInput,
): Promise<{ id: string; secret: string | null }> {
  const { channel } = input;
  const { target, secret: addressSecret } = configure(context, channel, input);
  const id = newId("sub", context.now());
  const signingSecret = channel === "webhook" ? generateWebhookSecret() : null;
  const settings = await settingsOf(context, { id, channel }, input, signingSecret ?? addressSecret);
  await insertSubscription(context.main, { id, channel, target }, settings, context.now());
  await spreadEdits(context);
  return { id, secret: signingSecret };
}

export async function updateSubscription(context: Context, id: string, patch: SubscriptionPatch): Promise<void> {
  const subscription = await findSubscription(context, id);
  const { target, secret } = patch.url === undefined ? {} : configure(context, subscription.channel, patch);
  const settings = await settingsOf(context, subscription, patch, secret);
  await patchSubscription(context.main, id, { ...settings, target });
  await spreadEdits(context);
  if (patch.state !== "active") return;
  await whereverPossible(context, "sender_not_woken", async (there) => {
    await hastenRetries(there.DB, id, there.now());
    await wakeDueSenders(there);
  });
}

/** What is stored for an input: its merchant resolved, and its secrets encrypted. */
async function settingsOf(
  context: Context,
  { id, channel }: Pick<SubscriptionRow, "id" | "channel">,
  { merchant, headers, ...plain }: SubscriptionPatch,
  secret: string | undefined,
): Promise<SubscriptionSettings> {
  const names = Object.keys(headers ?? {}).map((name) => name.toLowerCase());
  if (names.length > 0 && channel !== "webhook") {
    throw new WaybillError("invalid_request", `Only the webhook channel sends headers, and this is ${channel}.`);
  }
  const sealedHeaders = names.length > 0 ? await seal(context, headersOwnerOf(id), JSON.stringify(headers)) : null;
  return {
    ...plain,
    merchant: merchant && (await merchantFrom(context, merchant)),
    sealed: secret && (await seal(context, id, secret)),
    headers: headers === undefined ? undefined : { names, sealed: sealedHeaders },
  };
}

function configure(context: Context, name: ChannelName, address: Address): ReturnType<Channel["configure"]> {
  const channel = CHANNELS[name];
  const stray = (["url", "to", "queue"] as const).find(
    (field) => address[field] !== undefined && field !== channel.field,
  );
  if (stray) throw new WaybillError("invalid_request", `The ${name} channel takes ${channel.field}, not ${stray}.`);
  return channel.configure(context, address);
}

export async function deleteSubscription(context: Context, id: string): Promise<void> {
  await findSubscription(context, id);
  await everywhere(context, async ({ DB, hasBudget }) => {
    while (await shrinkOutboxStep(DB, id)) {
      if (hasBudget()) continue;
      throw new WaybillError(
        "unavailable",
        "This subscription has a long history. Repeat the request to delete the rest.",
      );
    }
  });
  await deleteSubscriptionRow(context.main, id);
  await spreadEdits(context);
}

export async function rotateSecret(context: Context, id: string): Promise<{ secret: string }> {
  const { channel } = await findSubscription(context, id);
  if (channel !== "webhook")
    throw new WaybillError(
      "invalid_request",
      `Only the webhook channel signs, so a ${channel} subscription has no secret to rotate.`,
    );
  const secret = generateWebhookSecret();
  await rotateSealedSecret(context.main, id, await seal(context, id, secret), context.now() + ROTATION_OVERLAP_MS);
  return { secret };
}
