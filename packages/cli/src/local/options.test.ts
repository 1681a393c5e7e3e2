import { resolve } from "node:path";
import { expect, test } from "vitest";
import { readRunnerOptions, stateDirsOf } from "./options.ts";
import { isLoopback } from "./supervisor/loopback.ts";

test("with nothing set, the runner takes the documented defaults and no unrelated variable", () => {
  const options = readRunnerOptions({ HOME: "/home/someone" });
  expect(options).toMatchObject({ port: 8787, dashboardPort: 8788, stateDir: resolve(".waybill"), offline: false });
  expect(options.settings).toEqual({});
});

test.each([
  ["WAYBILL_PORT", "http"],
  ["WAYBILL_PORT", "8788"],
  ["WAYBILL_DASHBOARD_PORT", "65536"],
  ["WAYBILL_DASHBOARD_PORT", "80.5"],
  ["WAYBILL_OFFLINE", "sometimes"],
  ["WAYBILL_DATABASES", "0"],
  ["WAYBILL_DATABASES", "2.5"],
  ["WAYBILL_DATABASES", "101"],
  ["WAYBILL_RETRY_SCHEDULE", "5,,-1"],
  ["WAYBILL_SIGNING_KEY", "{}"],
  ["WAYBILL_PROFILE", '{"keys": []}'],
])("%s=%s is refused by name", (name, value) => {
  expect(() => readRunnerOptions({ [name]: value })).toThrow(name);
});

test("the demo has a folder of its own wherever the state is", () => {
  expect(stateDirsOf({ WAYBILL_STATE_DIR: "data" })).toEqual({ dev: resolve("data"), demo: resolve("data/demo") });
});

test.each([
  ["http://127.0.0.1:8787", true],
  ["http://LOCALHOST", true],
  ["http://[::1]", true],
  ["http://127.0.0.1.shop.example", false],
  ["http://localhost@shop.example", false],
  ["http://192.0.2.1", false],
])("%s is loopback: %s", (url, expected) => {
  expect(isLoopback(new URL(url))).toBe(expected);
});
