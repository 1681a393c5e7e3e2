import { expect, test } from "vitest";
import { networkOf } from "./attempts.ts";

test("the addresses of one IPv6 network share a limit, however they are written", () => {
  const networks = ["2001:db8:0:1::1", "2001:0db8:0000:0001:a:b:c:d", "2001:db8::1:0:0:0:9"].map(networkOf);
  expect(new Set(networks).size).toBe(1);
  expect(networkOf("2001:db8:0:2::1")).not.toBe(networks[0]);
});

test("each IPv4 address has a limit of its own", () => {
  expect(networkOf("192.0.2.1")).not.toBe(networkOf("192.0.2.2"));
});
