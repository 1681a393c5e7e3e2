import { toWaybillError, WaybillError } from "@waybill/runtime";
import { BackupRefusal, QueryRefusal } from "@waybill/store";
import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import { routePath } from "hono/route";
import type * as z from "zod";
import { log } from "./context.ts";

const MAX_ISSUES = 5;
const MAX_ISSUE_LENGTH = 300;

/** Names each field at fault. */
export function invalidInput({ issues }: z.ZodError): WaybillError {
  const problems = issues
    .slice(0, MAX_ISSUES)
    .map(({ path, message }) => `${path.join(".") || "The request"}: ${message}`.slice(0, MAX_ISSUE_LENGTH));
  return new WaybillError("invalid_request", `${problems.join("; ")}.`);
}

export function parseInput<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const result = schema.safeParse(input);
  if (!result.success) throw invalidInput(result.error);
  return result.data;
}

/** Returns the record, or throws `not_found`. `what` completes "There is no …". */
export function found<Value>(record: Value | undefined, what: string): Value {
  if (record === undefined) throw new WaybillError("not_found", `There is no ${what}.`);
  return record;
}

/** Whatever was thrown, as an error fit to show. The unexpected is logged, by route so that no search term is. */
export function explain(error: unknown, c: Context): WaybillError {
  if (error instanceof WaybillError) return error;
  if (error instanceof QueryRefusal || error instanceof BackupRefusal)
    return new WaybillError("invalid_request", error.message);
  if (error instanceof HTTPException && error.status < 500) return new WaybillError("invalid_request", error.message);
  const delivery = /\/deliveries\/(dlv_[0-9a-f]{32})/.exec(c.req.path)?.[1];
  log.error("request_failed", error, { method: c.req.method, route: routePath(c), delivery });
  return toWaybillError(error);
}
