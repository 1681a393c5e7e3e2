import { expect, test } from "vitest";
import { formatCapture, parseCapture } from "./captured-request.ts";

const parse = (text) => parseCapture(Buffer.from(text));
const bodyOf = (text) => Buffer.from(parse(text).body).toString();

test("a saved request comes back byte for byte", () => {
  const body = Buffer.from([0xef, 0xbb, 0xbf, 0x7b, 0xff, 0x0d, 0x0a, 0x0d, 0x0a, 0x7d, 0x0a]);
  const url = "https://orders.example:8443/hook?merchant=a%2Fb";
  const request = parseCapture(formatCapture({ url, headers: { signature: "sig=:AA==:" }, body }));
  expect([request.url, request.headers.get("signature"), request.body]).toEqual([url, "sig=:AA==:", body]);
});

test.each([
  ["an editor's final newline", "Content-Length: 2\n\n{}\n", "{}"],
  ["a newline that was sent", "Content-Length: 3\n\n{}\n", "{}\n"],
  ["a body that has outgrown its length", 'Content-Length: 2\n\n{"a":1}', '{"a":1}'],
  ["chunks", 'Transfer-Encoding: chunked\r\n\r\n3\r\n{"a\r\n4;x\r\n":1}\r\n0\r\n\r\n', '{"a":1}'],
  ["chunks that are already joined", 'Transfer-Encoding: chunked\n\n{"a":1}', '{"a":1}'],
  ["no body", "Accept: */*\n", ""],
])("the body is found despite %s", (_case, rest, body) => {
  expect(bodyOf(`POST /hook HTTP/1.1\nHost: orders.example\n${rest}`)).toBe(body);
});

test("loopback is taken to be plain HTTP", () => {
  expect(parse("POST /hook HTTP/1.1\nHost: 127.0.0.1:8787\n\n").url).toBe("http://127.0.0.1:8787/hook");
});

test("JSON may repeat a header and give the body in base64", () => {
  const capture = JSON.stringify({ url: "https://orders.example/", headers: { A: ["1", "2"] }, body_base64: "e30=" });
  expect([parse(capture).headers.get("a"), bodyOf(capture)]).toEqual(["1, 2", "{}"]);
});

test.each([
  ["", "must start with"],
  ["POST /hook HTTP/1.1\n\n{}", "needs a Host header"],
  ["POST /hook HTTP/1.1\nHost: orders.example\n{}", "blank line"],
  ['{"url": "https://orders.example/", "headers": {}, "body": {}}', "as one string"],
])("%j is refused with its cause", (capture, cause) => {
  expect(() => parse(capture)).toThrow(cause);
});
