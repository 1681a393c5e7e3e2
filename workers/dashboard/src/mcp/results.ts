import type { CallToolResult } from "@modelcontextprotocol/server";
import { toWaybillError, WaybillError } from "@waybill/runtime";
import { orderEnvelope, UCP_VERSION } from "@waybill/ucp";
import { log } from "../context.ts";

/** Why a tool has no answer, as one of UCP's error messages. `recoverable` means that another call could succeed. */
export class ToolError extends Error {
  readonly code: string;
  readonly severity: "recoverable" | "unrecoverable";

  constructor(code: string, severity: ToolError["severity"], content: string) {
    super(content);
    this.code = code;
    this.severity = severity;
  }
}

/** Runs a tool, and gives its answer or its failure both as structure and as text, since clients read either. */
export async function answer(tool: () => Promise<Record<string, unknown>>): Promise<CallToolResult> {
  const result = await tool().then(
    (structuredContent) => ({ structuredContent, isError: false }),
    (error) => ({ structuredContent: errorForm(error), isError: true }),
  );
  return { ...result, content: [{ type: "text", text: JSON.stringify(result.structuredContent) }] };
}

function errorForm(error: unknown): Record<string, unknown> {
  if (error instanceof WaybillError && error.code === "not_found") {
    return errorForm(new ToolError("not_found", "unrecoverable", error.message));
  }
  if (error instanceof WaybillError && error.code === "invalid_request") {
    return errorForm(new ToolError("invalid_request", "recoverable", error.message));
  }
  if (!(error instanceof ToolError)) {
    log.error("tool_failed", error);
    return errorForm(new ToolError("unavailable", "recoverable", toWaybillError(error).message));
  }
  const { code, severity, message: content } = error;
  return {
    ucp: { ...orderEnvelope(UCP_VERSION), status: "error" },
    messages: [{ type: "error", code, severity, content }],
  };
}
