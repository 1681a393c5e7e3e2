import { Order, readOrder } from "@waybill/ucp";
import { refusalIn } from "./answers/messages.ts";
import type { Caller, CallOptions } from "./caller.ts";
import { BusinessError, type MerchantError, NotCalledError, ProtocolError } from "./errors.ts";
import { BACKOFF_MS } from "./pacer.ts";
import type { Line } from "./transports/line.ts";
import { callTool } from "./transports/mcp.ts";
import { getOrderOverRest, type OrderBody } from "./transports/rest.ts";

export interface GetOrderOptions extends CallOptions {
  orderId: string;
}

export interface FetchedOrder extends OrderBody {
  order: Order;
}

/** Someone is waiting for the answer. */
const ORDER_TIMEOUT_MS = 6000;

/** Shopify does not find an order for up to ten seconds after checkout, so quick retries would be wasted. */
const PROPAGATION_BACKOFF_MS = 1400;

export async function getOrder(call: Caller, options: GetOrderOptions): Promise<FetchedOrder> {
  const { orderId } = options;
  const [issue] = Order.shape.id.safeParse(orderId).error?.issues ?? [];
  if (issue) throw new NotCalledError("invalid_order_id", `The order id ${issue.message}.`);

  return call(options, {
    transports: ["rest", "mcp"],
    timeoutMs: ORDER_TIMEOUT_MS,
    backoffFor,
    async attempt(line, transport): Promise<FetchedOrder> {
      const answer =
        transport === "rest" || transport === "agentcart"
          ? await getOrderOverRest(line, orderId, transport)
          : await getOrderOverMcp(line, orderId, transport);
      const reading = readOrder(answer.body, { contentType: answer.contentType, askedFor: orderId });
      if (reading.ok) return { ...answer, order: reading.order };
      throw new ProtocolError("invalid_response", `The merchant's answer was refused: ${reading.reason}`);
    },
  });
}

async function getOrderOverMcp(line: Line, id: string, flavour: "mcp" | "shopify"): Promise<OrderBody> {
  const { entity, isError } = await callTool(line, { name: "get_order", input: { id } });
  const refusal = refusalIn(entity, { isError });
  if (flavour === "shopify" && refusal?.code === "order_not_found") {
    const message = "Shopify did not find the order. Right after checkout it can take ten seconds to appear.";
    throw new BusinessError(refusal.code, message, { ...refusal, retryable: true });
  }
  if (refusal) throw refusal;
  return { body: new TextEncoder().encode(JSON.stringify(entity)), contentType: "application/json" };
}

function backoffFor(error: MerchantError): number | undefined {
  if (!error.retryable) return undefined;
  return error instanceof BusinessError ? PROPAGATION_BACKOFF_MS : BACKOFF_MS;
}
