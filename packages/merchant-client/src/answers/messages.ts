import { canonicalWord, webLink } from "@waybill/ucp";
import * as z from "zod";
import { BusinessError, quotable } from "../errors.ts";

/** A member that is `null` or of the wrong type counts as absent, so that it cannot hide the rest of an answer. */
export const lenient = <Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> =>
  schema.optional().catch(undefined);

export const OptionalText = lenient(z.string());

/** One entry of a UCP `messages` list. `type` is `error`, `warning` or `info`; Shopify leaves it out of errors. */
export const MerchantMessage = z.object({
  type: OptionalText,
  code: OptionalText,
  severity: OptionalText,
  path: OptionalText,
  content: OptionalText,
});
export type MerchantMessage = z.infer<typeof MerchantMessage>;

export const Messages = z
  .array(lenient(MerchantMessage))
  .catch([])
  .transform((messages) => messages.filter((message) => message !== undefined));

const Outcome = z.object({
  id: z.unknown().optional(),
  ucp: lenient(z.object({ status: OptionalText })),
  messages: Messages,
  continue_url: OptionalText,
});

const MESSAGES_KEPT = 20;

/** The refusal that an answer holds, if it is one. Warnings and notes beside an entity are no refusal. */
export function refusalIn(entity: unknown, { isError = false, status = 200 } = {}): BusinessError | undefined {
  const { id, ucp, messages = [], continue_url } = Outcome.safeParse(entity).data ?? {};
  const error = messages.find(({ type, severity }) => (type ? /^error$/i.test(type) : severity || id === undefined));
  if (!error && !isError && ucp?.status !== "error") return undefined;

  const { code: word, content } = error ?? messages[0] ?? {};
  const code = word ? canonicalWord(word) : "refused";
  return new BusinessError(code, `The merchant answered ${code}${content ? `: ${quotable(content)}` : "."}`, {
    status,
    merchantCode: word && code,
    messages: messages.slice(0, MESSAGES_KEPT),
    continueUrl: webLink(continue_url),
  });
}
