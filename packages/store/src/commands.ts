import * as z from "zod";
import type { Attempt, DeliveryOutcome } from "./outcomes.ts";

const Merchant = z.string().min(1).max(512).describe("A profile URL or a bare domain.");
const Identifier = z.union([z.string().min(1).max(1024), z.int().transform(String)]);
const Reference = z.string().min(1).max(256).describe("The platform's own string, such as a buyer's id.");
const Url = z.string().min(1).max(2048);

const Locale = z.string().refine((tag) => {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}, "must be a language tag such as en-GB");

/** A field that is left out keeps its value; `null` clears it. */
export const MerchantInput = z.strictObject({
  profile: Merchant,
  orders: z.enum(["any", "registered"]).optional(),
  signatures: z.enum(["compatible", "strict"]).optional(),
  blocked: z.boolean().optional(),
  aliases: z.array(Merchant).max(20).optional().describe("Other names of this merchant. Replaces the list."),
  endpoint: z
    .strictObject({ transport: z.enum(["rest", "mcp", "agentcart"]), url: Url })
    .nullish()
    .describe("Where to ask for orders, in place of what the profile offers."),
  credential: z
    .strictObject({
      header: z
        .string()
        .regex(/^[A-Za-z][A-Za-z0-9-]{0,63}$/)
        .default("Authorization"),
      value: z.string().regex(/^[ -~]{1,4096}$/, "must be printable ASCII"),
    })
    .nullish()
    .describe("A header to send to `endpoint`. Stored encrypted, and never shown again."),
  poll_minutes: z.int().min(1).max(10_080).nullish().describe("Ask for each open order this often."),
});
export type MerchantInput = z.infer<typeof MerchantInput>;

/** Only a checkout's ids are read from it. The rest, payment data included, is dropped here. */
const Checkout = z.object({ id: Identifier, order: z.object({ id: Identifier }).nullish() });

export const RegistrationInput = z.strictObject({
  merchant: Merchant,
  order_id: Identifier.nullish(),
  checkout_id: Identifier.nullish(),
  checkout: z
    .union([Checkout, z.object({ structuredContent: Checkout }).transform((result) => result.structuredContent)])
    .nullish()
    .describe("A checkout as Checkout MCP returns it."),
  reference: Reference.nullish(),
  buyer: z.object({ email: z.email().max(254).nullish(), locale: Locale.nullish() }).nullish(),
});
export type RegistrationInput = z.infer<typeof RegistrationInput>;

export const RefreshInput = z.strictObject({
  merchant: Merchant,
  order_id: Identifier,
  buyer_ip: z.union([z.ipv4(), z.ipv6()]).nullish().describe("The buyer's address. Shopify answers only with one."),
});
export type RefreshInput = z.infer<typeof RefreshInput>;

const subscriptionSettings = {
  url: Url.optional().describe("For the webhook and slack channels."),
  types: z
    .array(z.string().regex(/^(?=.)[^\s*]{0,200}\*?$/, "must be a change type, with * only at the end"))
    .max(100)
    .optional(),
  merchant: Merchant.nullish(),
  description: z.string().max(200).nullish(),
  rate_limit: z.int().min(1).max(1000).nullish().describe("Notifications per second."),
};

export const SubscriptionInput = z.strictObject({
  channel: z.enum(["webhook", "slack", "email", "queue"]),
  to: z
    .union([z.literal("buyer"), z.email().max(254)])
    .optional()
    .describe('For the email channel: an address, or "buyer" for the buyer in each order\'s registration.'),
  queue: z.string().max(100).optional().describe("For the queue channel: a binding. SUBSCRIBER_QUEUE by default."),
  ...subscriptionSettings,
});
export type SubscriptionInput = z.infer<typeof SubscriptionInput>;

export const SubscriptionPatch = z.strictObject({
  state: z.enum(["active", "paused", "disabled"]).optional(),
  ...subscriptionSettings,
});
export type SubscriptionPatch = z.infer<typeof SubscriptionPatch>;

export interface MerchantKey {
  kid: string;
  curve: string;
}

/**
 * What the dashboard may ask of the consumer, which alone writes orders and holds the encryption key. Inputs have been
 * through the schemas above. Commands answer with ids; the dashboard reads the records from D1.
 */
export interface Commands {
  saveMerchant(input: MerchantInput): Promise<{ profile: string }>;
  /** Fetches the merchant's profile now. */
  readMerchantKeys(merchant: string): Promise<MerchantKey[]>;
  register(input: RegistrationInput): Promise<{ id: string; released: number }>;
  /** `error` is why the merchant gave no order. `key` may then name an order that is not stored. */
  refreshOrder(input: RefreshInput): Promise<{ key: string; error?: { code: string; content: string } }>;
  eraseOrder(key: string): Promise<void>;
  eraseReference(reference: string): Promise<{ orders: number }>;
  /** Processes one delivery again, now. */
  replayDelivery(id: string): Promise<{ outcome: DeliveryOutcome; changes: number }>;
  /** Marks deliveries to be processed again, starts on them, and leaves the rest to the sweep. */
  replayDeliveries(
    which: { ids: string[] } | { outcome: "held" | "invalid" | "failed"; merchant?: string },
  ): Promise<{ requeued: number }>;
  /** Only the webhook channel has a secret. */
  createSubscription(input: SubscriptionInput): Promise<{ id: string; secret: string | null }>;
  updateSubscription(id: string, patch: SubscriptionPatch): Promise<void>;
  deleteSubscription(id: string): Promise<void>;
  rotateSecret(id: string): Promise<{ secret: string }>;
  /** `resume_from` is null once done. Otherwise there was too much for one call: call again with it as `since`. */
  replaySubscription(id: string, since: number): Promise<{ queued: number; resume_from: number | null }>;
  /** Sends a sample change now. Nothing is stored. */
  testSubscription(id: string): Promise<Attempt>;
  retryNotification(id: string): Promise<void>;
}

export type CommandResult<Name extends keyof Commands> =
  { value: Awaited<ReturnType<Commands[Name]>> } | { error: { code: string; content: string } };

/** The consumer's service binding. An error comes back as a value, because RPC drops a thrown error's code. */
export interface ConsumerService {
  run<Name extends keyof Commands>(name: Name, ...input: Parameters<Commands[Name]>): Promise<CommandResult<Name>>;
}
