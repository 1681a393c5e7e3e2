import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cached } from "./build-cache.ts";

function countingStep() {
  const root = mkdtempSync(join(tmpdir(), "waybill-cache-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  let runs = 0;
  return {
    write: (file, text) => writeFileSync(join(root, file), text),
    run: (make = async () => ++runs) => cached({ root, name: "step", inputs: ["*.ts"], make }),
  };
}

test("a step runs again when its source changes, and not when a test does", async () => {
  const { write, run } = countingStep();
  write("a.ts", "one");
  expect(await run()).toBe(1);
  write("a.test.ts", "a test");
  expect(await run()).toBe(1);
  write("a.ts", "two");
  expect(await run()).toBe(2);
});

test("callers that start together share one run", async () => {
  const { run } = countingStep();
  expect(await Promise.all([run(), run(), run()])).toEqual([1, 1, 1]);
});

test("a failure is not remembered", async () => {
  const { run } = countingStep();
  await expect(run(() => Promise.reject(new Error("broken")))).rejects.toThrow("broken");
  expect(await run()).toBe(1);
});
