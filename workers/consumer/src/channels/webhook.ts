import { signStandardWebhook } from "@waybill/signatures";
import type { Channel } from "./channel.ts";
import { guardedUrl, postJson } from "./post.ts";

/** The change as it is, signed per Standard Webhooks. */
export const webhook: Channel = {
  field: "url",

  configure: (context, { url }) => ({ target: guardedUrl(context, url) }),

  async send(context, { target, secrets }, { id, body, signal }) {
    const timestamp = Math.floor(context.now() / 1000);
    const headers = await signStandardWebhook({ id, timestamp, body, secrets: await secrets() });
    return postJson(context, target, { body, headers, signal });
  },
};
