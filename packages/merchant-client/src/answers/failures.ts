import { canonicalWord, webLink } from "@waybill/ucp";
import * as z from "zod";
import { type ProtocolCode, ProtocolError, quotable } from "../errors.ts";
import { parseRetryAfter } from "../http/retry-after.ts";
import { lenient, Messages, OptionalText } from "./messages.ts";

/** An HTTP answer, with its body parsed if that was JSON. */
export interface Reply {
  status: number;
  headers: Headers;
  json: unknown;
}

/** UCP's error body. Over MCP it is the `data` of a JSON-RPC error. */
const Detail = z.object({
  code: OptionalText,
  content: OptionalText,
  continue_url: OptionalText,
  retry_after: lenient(z.union([z.number(), z.string()])),
  messages: Messages,
});

const RpcFailure = z.object({
  error: z.object({
    code: lenient(z.number()),
    message: OptionalText,
    data: lenient(z.union([Detail, z.string().transform((content) => Detail.parse({ content }))])),
  }),
});

const RPC_INTERNAL_ERROR = -32603;

/** The protocol failure that an HTTP status or a JSON-RPC error stands for, if there is either. */
export function failureIn({ status, headers, json }: Reply, now: number): ProtocolError | undefined {
  const rpc = RpcFailure.safeParse(json).data?.error;
  if (status < 400 && !rpc) return undefined;

  const detail = rpc ? rpc.data : Detail.safeParse(json).data;
  const { code: word, content } = detail?.messages[0] ?? detail ?? {};
  const merchantCode = word && canonicalWord(word);
  const words = [merchantCode, rpc?.message, content].filter(Boolean).join(": ");
  const asked = parseRetryAfter(headers.get("retry-after") ?? String(detail?.retry_after), now);
  const code = status >= 400 ? codeOfStatus(status) : codeOfRpcError(rpc?.code, words, asked);
  const retryable = code === "rate_limited" || (code === "merchant_unavailable" && status !== 501);
  const retryAfterMs = retryable ? asked : undefined;

  const what = status >= 400 ? `HTTP ${status}` : `JSON-RPC error ${rpc?.code ?? "without a code"}`;
  const why = words ? ` (${quotable(words)})` : "";
  const when = retryAfterMs ? ` It asks for a wait of ${Math.ceil(retryAfterMs / 1000)} s.` : "";
  const details = { status, retryable, retryAfterMs, merchantCode, continueUrl: webLink(detail?.continue_url) };
  return new ProtocolError(code, `The merchant answered ${what}${why}.${when}`, details);
}

function codeOfStatus(status: number): ProtocolCode {
  if (status === 429) return "rate_limited";
  if (status === 401 || status === 403) return "unauthorized";
  return status >= 500 || status === 408 ? "merchant_unavailable" : "request_rejected";
}

/** UCP gives -32000 to all of these, so under HTTP 200 only the words tell them apart. */
function codeOfRpcError(code: number | undefined, words: string, retryAfterMs: number | undefined): ProtocolCode {
  if (/rate.?limit|too.many.requests|throttl/i.test(words)) return "rate_limited";
  if (/unauthori[sz]ed|authenticat|token.{0,8}expired|expired.token/i.test(words)) return "unauthorized";
  const isPassing =
    code === RPC_INTERNAL_ERROR || retryAfterMs !== undefined || /(service|temporarily).unavailable/i.test(words);
  return isPassing ? "merchant_unavailable" : "request_rejected";
}
