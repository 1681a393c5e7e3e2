import { WaybillError } from "@waybill/runtime";
import type { MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";

export function limitBody(kibibytes: number): MiddlewareHandler {
  return bodyLimit({
    maxSize: kibibytes * 1024,
    onError: () => {
      throw new WaybillError("payload_too_large", `A request's body can be at most ${kibibytes} KiB here.`);
    },
  });
}
