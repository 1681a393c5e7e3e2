import { failureIn } from "../answers/failures.ts";
import { refusalIn } from "../answers/messages.ts";
import { readReply } from "../answers/read-reply.ts";
import { BusinessError, NotCalledError } from "../errors.ts";
import { type Line, send } from "./line.ts";

export interface OrderBody {
  /** What `readOrder` reads, with every digit as the merchant wrote it. */
  body: Uint8Array;
  contentType?: string;
}

const NOT_FOUND = {
  rest: "The merchant has no such order, or does not offer Get Order",
  agentcart: "AgentCart has no such order, or the merchant has turned order tracking off",
};

export async function getOrderOverRest(line: Line, orderId: string, flavour: "rest" | "agentcart"): Promise<OrderBody> {
  const url = orderUrl(line.url, orderId);
  const reply = await send(line, { url, method: "GET", headers: { accept: "application/json" } }, readReply);
  const { status, headers, json, body } = reply;
  const refusal = refusalIn(json, { status });
  if (status === 404 || status === 410) {
    throw refusal ?? new BusinessError("not_found", `${NOT_FOUND[flavour]} (HTTP ${status}).`, { status });
  }
  const problem = status >= 400 ? failureIn(reply, line.now()) : refusal;
  if (problem) throw problem;
  return { body, contentType: headers.get("content-type") ?? undefined };
}

export function orderUrl(endpoint: string, orderId: string): string {
  // URL parsers resolve these segments even when the dots are percent-encoded, so no spelling of them is safe.
  if (orderId === "." || orderId === "..") {
    throw new NotCalledError("invalid_order_id", `The order id "${orderId}" cannot be part of a URL.`);
  }
  const url = new URL(endpoint);
  url.pathname = `${url.pathname.replace(/\/+$/, "")}/orders/${encodeURIComponent(orderId)}`;
  url.hash = "";
  return url.href;
}
