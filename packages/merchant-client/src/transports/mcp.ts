import * as z from "zod";
import { failureIn, type Reply } from "../answers/failures.ts";
import { lenient, OptionalText } from "../answers/messages.ts";
import { jsonIn, readRpcReply } from "../answers/read-reply.ts";
import { ProtocolError } from "../errors.ts";
import { type Line, send } from "./line.ts";

export interface ToolCall {
  name: string;
  input: Record<string, unknown>;
  idempotencyKey?: string;
}

export interface ToolResult {
  entity: unknown;
  isError: boolean;
}

const MCP_VERSION = "2025-06-18";
const INITIALIZE_ID = 0;
const CALL_ID = 1;
const GOODBYE_MS = 500;

const Entity = z.custom<object>((value) => typeof value === "object" && Object.keys(value ?? {}).length > 0);

const ToolResponse = z.object({
  result: z.looseObject({
    isError: lenient(z.boolean()),
    structuredContent: lenient(Entity),
    content: lenient(z.array(z.object({ text: OptionalText }))),
  }),
});

const InitializeResponse = z.object({ result: z.object({ protocolVersion: z.string().regex(/^[\w.-]{1,40}$/) }) });

/**
 * Calls a tool with a bare `tools/call`, which is all that many merchants understand. Only a server that asks for
 * MCP's handshake gets one. The official client is no use here: it insists on the handshake, and rounds large ids.
 */
export async function callTool(line: Line, { name, input, idempotencyKey }: ToolCall): Promise<ToolResult> {
  const key: Record<string, string> = idempotencyKey ? { "idempotency-key": idempotencyKey } : {};
  const meta = { "ucp-agent": { profile: line.platformProfile }, ...key };
  const call = { id: CALL_ID, method: "tools/call", params: { name, arguments: { meta, ...input } } };
  try {
    return toolResultIn(await post(line, call, key));
  } catch (error) {
    if (!asksForHandshake(error)) throw error;
    return inSession(line, async (session) => toolResultIn(await post(line, call, { ...key, ...session })));
  }
}

async function post(
  line: Line,
  message: { id?: number; method: string; params?: object },
  extraHeaders: Record<string, string> = {},
): Promise<Reply> {
  const headers = { "content-type": "application/json", accept: "application/json, text/event-stream" };
  const body = JSON.stringify({ jsonrpc: "2.0", ...message });
  const request = { url: line.url, method: "POST", headers: { ...headers, ...extraHeaders }, body } as const;
  const reply = await send(line, request, (response) => readRpcReply(response, message.id ?? CALL_ID));
  const failure = failureIn(reply, line.now());
  if (failure) throw failure;
  return reply;
}

function toolResultIn({ json, status }: Reply): ToolResult {
  const result = ToolResponse.safeParse(json).data?.result;
  if (!result) throw new ProtocolError("invalid_response", "The merchant's answer is no JSON-RPC result.", { status });
  const { isError = false, structuredContent, content } = result;
  if (structuredContent) return { isError, entity: structuredContent };
  // The first UCP servers made the entity itself the result.
  if (!content) return { isError, entity: result };

  const texts = content.flatMap(({ text }) => text ?? []);
  const entity = texts.map(jsonIn).find((value) => Entity.safeParse(value).success);
  if (entity) return { isError, entity };
  if (isError) return { isError, entity: { messages: [{ type: "error", content: texts[0] }] } };
  throw new ProtocolError("invalid_response", "The merchant's result holds no JSON, structured or as text.", {
    status,
  });
}

function asksForHandshake(error: unknown): boolean {
  const words = /not initiali[sz]ed|before initiali[sz]ation|mcp-session-id|(missing|no valid) session/i;
  return error instanceof ProtocolError && error.code === "request_rejected" && words.test(error.message);
}

async function inSession<Result>(
  line: Line,
  act: (session: Record<string, string>) => Promise<Result>,
): Promise<Result> {
  const params = { protocolVersion: MCP_VERSION, capabilities: {}, clientInfo: { name: "Waybill", version: "1" } };
  const { headers, json } = await post(line, { id: INITIALIZE_ID, method: "initialize", params });
  const id = headers.get("mcp-session-id");
  const version = InitializeResponse.safeParse(json).data?.result.protocolVersion ?? MCP_VERSION;
  const session = { "mcp-protocol-version": version, ...(id && { "mcp-session-id": id }) };
  try {
    await post(line, { method: "notifications/initialized" }, session);
    return await act(session);
  } finally {
    // A courtesy that frees the server's memory. The call's outcome does not depend on it.
    const brief = { ...line, timeLeft: () => Math.min(line.timeLeft(), GOODBYE_MS) };
    if (id) await send(brief, { url: line.url, method: "DELETE", headers: session }, async () => {}).catch(() => {});
  }
}
