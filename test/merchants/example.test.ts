import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { startPipeline } from "../support/pipeline.ts";

const EXAMPLE = fileURLToPath(new URL("../../examples/checkout-to-notification.ts", import.meta.url));

const pipeline = await startPipeline();
afterAll(() => pipeline.stop());

test("the example goes from checkout to a notification that names the buyer's reference", async () => {
  const env = {
    WAYBILL_ADMIN_TOKEN: pipeline.adminToken,
    WAYBILL_PORT: new URL(pipeline.edge).port,
    WAYBILL_DASHBOARD_PORT: new URL(pipeline.dashboard).port,
  };
  const { stdout } = await promisify(execFile)(process.execPath, [EXAMPLE], { env });
  expect(stdout.trim().split("\n")).toEqual([
    "checkout: ready_for_complete",
    "checkout: completed",
    "order.created for buyer-42",
    "fulfillment.shipped for buyer-42",
  ]);

  const { results } = await pipeline.db.prepare("SELECT * FROM registrations").all();
  expect(results).toContainEqual(expect.objectContaining({ order_id: expect.any(String), reference: "buyer-42" }));
  expect(JSON.stringify(results)).not.toMatch(/key=|sample-token|buyer@example\.com/);
});
