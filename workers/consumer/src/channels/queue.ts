import { WaybillError } from "@waybill/runtime";
import type { Context } from "../context.ts";
import type { Channel } from "./channel.ts";

/** The change as a JSON message on a Cloudflare Queue that the operator has bound to the consumer. */
export const queue: Channel = {
  field: "queue",

  configure(context, { queue: binding = "SUBSCRIBER_QUEUE" }) {
    boundQueue(context, binding);
    return { target: binding };
  },

  async send(context, { target }, { body }) {
    await boundQueue(context, target).send(JSON.parse(body), { contentType: "json" });
    return { ok: true, response: "Queued." };
  },
};

/** The prefix keeps a subscription away from Waybill's own queues. */
function boundQueue({ env }: Context, name: string): Queue {
  const binding: Partial<Queue> | undefined = name.startsWith("SUBSCRIBER_") ? Reflect.get(env, name) : undefined;
  if (typeof binding?.send === "function") return binding as Queue;
  throw new WaybillError(
    "invalid_request",
    `${JSON.stringify(name)} is no subscriber queue. Bind one to the consumer in wrangler.toml, with a name that starts with SUBSCRIBER_.`,
  );
}
