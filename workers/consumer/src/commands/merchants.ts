import type { MerchantInput, MerchantKey } from "@waybill/contracts";
import { fetchProfile, MerchantError, urlProblem } from "@waybill/merchant-client";
import { WaybillError } from "@waybill/runtime";
import {
  deleteMerchant,
  findMerchantTie,
  findTakenName,
  type MerchantTie,
  readMerchantContact,
  type TakenName,
  writeMerchant,
} from "@waybill/store";
import { isShopifyMerchant, merchantName } from "@waybill/ucp";
import type { Context } from "../context.ts";
import { whereverPossible } from "../databases/everywhere.ts";
import { changeNames } from "../databases/names.ts";
import { startOnDueDeliveries } from "../deliveries/replay-due.ts";
import { seal } from "../secrets.ts";
import { adoptRegistrations } from "../sweep/databases.ts";
import { merchantFrom, profileFrom } from "./merchant-input.ts";

const WHY_TAKEN: Record<TakenName["reason"], string> = {
  has_orders: "already has orders of its own. Make it the merchant, and the other name its alias",
  has_aliases: "has aliases of its own. Remove those first",
  is_alias: "is an alias of another merchant. Remove it there first",
};

export async function saveMerchant(context: Context, input: MerchantInput): Promise<{ profile: string }> {
  const profile = await merchantFrom(context, input.profile);
  const aliases = input.aliases && (await checkAliases(context, profile, input.aliases));
  const sealedCredential = await sealCredential(context, profile, input);
  if (input.poll_minutes && [profile, ...(aliases ?? [])].some(isShopifyMerchant)) {
    throw new WaybillError(
      "invalid_request",
      "A Shopify shop cannot be polled: Shopify answers only with a buyer present.",
    );
  }
  const former = aliases?.length ? (await readMerchantContact(context.main, profile))?.aliases : [];
  const names = aliases?.filter((alias) => !former?.includes(alias)) ?? [];
  await changeNames(context, { names, ties: ["orders"], refuse: (name) => taken({ name, reason: "has_orders" }) }, () =>
    writeMerchant(context.bindings, { ...input, profile, aliases, sealedCredential }, context.now()),
  );
  if (input.orders === "any" || aliases?.length) await whereverPossible(context, "replay_not_started", startOnReleased);
  return { profile };
}

/** The cron does whatever this leaves. */
async function startOnReleased(there: Context): Promise<void> {
  while (there.hasBudget() && (await adoptRegistrations(there)));
  if (there.hasBudget()) await startOnDueDeliveries(there);
}

const taken = ({ name, reason }: TakenName): WaybillError =>
  new WaybillError("invalid_request", `The alias ${merchantName(name)} ${WHY_TAKEN[reason]}.`);

const INSTEAD: Record<MerchantTie, string> = {
  orders: "Block it, or erase them first",
  registrations: "Block it, or wait until they have expired",
  subscriptions: "Delete them first",
};

export async function removeMerchant(context: Context, name: string): Promise<{ profile: string }> {
  const profile = await merchantFrom(context, name);
  if (!(await readMerchantContact(context.main, profile)))
    throw new WaybillError("not_found", "There is no such merchant.");
  const refuse = (_name: string, tie: MerchantTie): WaybillError =>
    new WaybillError("invalid_request", `${merchantName(profile)} has ${tie}. ${INSTEAD[tie]}.`);
  await changeNames(context, { names: [profile], ties: ["orders", "registrations"], refuse }, async () => {
    const tie = await findMerchantTie(context.main, profile);
    if (tie) throw refuse(profile, tie);
    await deleteMerchant(context.main, profile, context.now());
  });
  return { profile };
}

async function checkAliases(context: Context, profile: string, inputs: string[]): Promise<string[]> {
  const aliases = [...new Set(inputs.map((input) => profileFrom(context, input)))].filter((alias) => alias !== profile);
  const name = await findTakenName(context.main, profile, aliases);
  if (name) throw taken(name);
  return aliases;
}

/** A credential is for one endpoint. When that moves to another origin or is cleared, the credential goes with it. */
async function sealCredential(
  context: Context,
  profile: string,
  { endpoint, credential }: MerchantInput,
): Promise<string | null | undefined> {
  if (endpoint === undefined && !credential) return credential;
  const problem = endpoint && urlProblem(endpoint.url, { allowLoopback: context.settings.WAYBILL_ALLOW_LOOPBACK });
  if (problem) throw new WaybillError("invalid_request", `The endpoint ${problem}.`);

  const before = (await readMerchantContact(context.main, profile))?.endpoint;
  const after = endpoint === undefined ? before : endpoint;
  if (credential && !after)
    throw new WaybillError("invalid_request", "A credential is sent only to an endpoint that you set. Give one too.");
  if (credential) return seal(context, profile, JSON.stringify(credential));
  const staysPut = before && after && new URL(before.url).origin === new URL(after.url).origin;
  return staysPut ? credential : null;
}

export async function readMerchantKeys(context: Context, merchant: string): Promise<MerchantKey[]> {
  const options = { allowLoopback: context.settings.WAYBILL_ALLOW_LOOPBACK, fetch: context.fetch };
  try {
    const { profile } = await fetchProfile(profileFrom(context, merchant), options);
    return profile.keys.map(({ kid, crv }) => ({ kid, curve: crv }));
  } catch (error) {
    throw error instanceof MerchantError ? new WaybillError("profile_unreachable", error.message) : error;
  }
}
