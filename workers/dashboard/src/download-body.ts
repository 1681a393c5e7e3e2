import { type Bindings, readDeliveryBody } from "@waybill/store";
import { found } from "./errors.ts";

/** A delivery's bytes as received. A merchant chose them, so they are served as a file that no browser renders. */
export async function downloadBody(bindings: Bindings, id: string): Promise<Response> {
  const body = found(
    await readDeliveryBody(bindings, id),
    "body for that delivery. It may have expired or been erased",
  );
  return new Response(body, {
    headers: {
      "content-type": "application/octet-stream",
      "content-disposition": `attachment; filename="${id.replace(/\W/g, "")}.json"`,
    },
  });
}
