import { expect, test } from "vitest";
import { urlProblem } from "./url-guard.ts";

test.each([
  "https://shop.example/ucp",
  "https://shop.example.:8443/a?b=c",
  "https://localhost.shop.example/",
  "https://1.shop.example/",
  "https://bücher.example/",
])("%s may be called", (url) => {
  expect(urlProblem(url)).toBeUndefined();
});

test.each([
  ["shop.example/ucp", "absolute URL"],
  ["http://shop.example/", "https"],
  ["ftp://shop.example/", "https"],
  ["https://user@shop.example/", "user name"],
  ["https://:secret@shop.example/", "user name"],
  ["http://localhost:80@shop.example/", "user name"],
  ["http://localhost.shop.example/", "https"],
  ["http://127.0.0.1.shop.example/", "https"],
  ["https://10.0.0.8/", "IP address"],
  ["https://203.0.113.9./", "IP address"],
  ["https://127.0.0.2/", "IP address"],
  ["https://127.1/", "IP address"],
  ["https://2130706433/", "IP address"],
  ["https://0x7f000001/", "IP address"],
  ["https://0177.0.0.1/", "IP address"],
  ["https://%31%30.0.0.1/", "IP address"],
  ["https://１０。０。０。１/", "IP address"],
  ["https://[::1]/", "IP address"],
  ["https://[::ffff:10.0.0.1]/", "IP address"],
  ["https://intranet/", "internal"],
  ["https://localhost./", "internal"],
  ["https://app.localhost/", "internal"],
  ["https://printer.LOCAL/", "internal"],
  ["https://db.internal./", "internal"],
  ["https://db.internal../", "internal"],
  ["https://router.home.arpa/", "internal"],
])("%s is refused, even where loopback is allowed", (url, reason) => {
  expect(urlProblem(url, { allowLoopback: true })).toContain(reason);
  expect(urlProblem(url)).toContain(reason);
});

test.each(["http://127.0.0.1:8787/x", "https://127.0.0.1", "http://localhost", "https://localhost:1/"])(
  "%s may be called only where loopback is allowed",
  (url) => {
    expect(urlProblem(url, { allowLoopback: true })).toBeUndefined();
    expect(urlProblem(url, { allowLoopback: false })).toBeDefined();
  },
);
