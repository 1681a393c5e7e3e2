import { withoutCheckoutKey } from "@waybill/ucp";
import * as z from "zod";
import { refusalIn } from "../answers/messages.ts";
import type { Caller, CallOptions } from "../caller.ts";
import { type MerchantError, NotCalledError, ProtocolError, quotable } from "../errors.ts";
import { BACKOFF_MS } from "../pacer.ts";
import { callTool, type ToolCall, type ToolResult } from "../transports/mcp.ts";
import { Checkout, type CheckoutRequest, type CompletionRequest } from "./model.ts";

export interface ChangeOptions extends CallOptions {
  /** A UUID. One is made for each call and kept over its retries; give your own to repeat the call safely later. */
  idempotencyKey?: string;
}

/**
 * The five Checkout MCP tools. A checkout that cannot go on yet, as after a declined card, is a result and not an
 * error: read its `status` and `messages`.
 */
export interface CheckoutTools {
  createCheckout(options: ChangeOptions & { checkout: CheckoutRequest }): Promise<Checkout>;
  getCheckout(options: CallOptions & { id: string }): Promise<Checkout>;
  updateCheckout(options: ChangeOptions & { id: string; checkout: CheckoutRequest }): Promise<Checkout>;
  completeCheckout(options: ChangeOptions & { id: string; checkout: CompletionRequest }): Promise<Checkout>;
  cancelCheckout(options: ChangeOptions & { id: string }): Promise<Checkout>;
}

/** A payment can take the merchant a while. */
const CHECKOUT_TIMEOUT_MS = 30_000;

const Wrapped = z.object({ checkout: z.looseObject({ status: z.string() }) });

export function checkoutTools(call: Caller): CheckoutTools {
  const change = (
    name: string,
    { idempotencyKey, ...options }: ChangeOptions,
    input: ToolCall["input"],
  ): Promise<Checkout> =>
    useTool(call, options, { name, input, idempotencyKey: idempotencyKey ?? crypto.randomUUID() });
  return {
    createCheckout: ({ checkout, ...options }) => change("create_checkout", options, { checkout }),
    getCheckout: ({ id, ...options }) => useTool(call, options, { name: "get_checkout", input: { id } }),
    updateCheckout: ({ id, checkout, ...options }) => change("update_checkout", options, { id, checkout }),
    completeCheckout: ({ id, checkout, ...options }) => change("complete_checkout", options, { id, checkout }),
    cancelCheckout: ({ id, ...options }) => change("cancel_checkout", options, { id }),
  };
}

async function useTool(call: Caller, options: CallOptions, tool: ToolCall): Promise<Checkout> {
  if (options.endpoint && options.endpoint.transport !== "mcp") {
    throw new NotCalledError("no_transport", "Checkout is called over MCP, and the endpoint has another transport.");
  }
  if (tool.idempotencyKey !== undefined && !/^[!-~]{1,255}$/.test(tool.idempotencyKey)) {
    throw new TypeError("idempotencyKey must be a UUID, or other printable ASCII without spaces.");
  }
  // Merchants promise to honour the key on complete and cancel only. So a create that may have arrived is not repeated.
  let mayHaveCreated = false;
  const isSafeToRepeat = (error: MerchantError): boolean => !mayHaveCreated || error.code === "rate_limited";

  return call(options, {
    transports: ["mcp"],
    timeoutMs: CHECKOUT_TIMEOUT_MS,
    backoffFor: (error) => (error.retryable && isSafeToRepeat(error) ? BACKOFF_MS : undefined),
    async attempt(line): Promise<Checkout> {
      mayHaveCreated = tool.name === "create_checkout";
      return checkoutIn(await callTool(line, tool), tool.input.id);
    },
  });
}

function checkoutIn({ entity, isError }: ToolResult, askedFor: unknown): Checkout {
  const { data: checkout, error } = Checkout.safeParse(Wrapped.safeParse(entity).data?.checkout ?? entity);
  if (!checkout) {
    const path = quotable(["$", ...(error.issues[0]?.path ?? [])].join("."));
    const message = `The merchant's answer is not a checkout: ${path} cannot be read.`;
    throw refusalIn(entity, { isError }) ?? new ProtocolError("invalid_response", message);
  }
  if (typeof askedFor === "string" && withoutCheckoutKey(checkout.id) !== withoutCheckoutKey(askedFor)) {
    throw new ProtocolError("invalid_response", "The merchant answered about a different checkout.");
  }
  return checkout;
}
