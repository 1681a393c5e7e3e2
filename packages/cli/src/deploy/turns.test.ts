import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { takeTurn, turnsOf } from "./turns.ts";

test("up to four neighbours that may share a turn do", () => {
  const turns = turnsOf([..."aaaaabba"], (first, next) => first === next);
  expect(turns.map((turn) => turn.join(""))).toEqual(["aaaa", "a", "bb", "a"]);
});

test("a turn fails only when the rest of its work has ended", async () => {
  const ended = [];
  const turn = takeTurn(["failing", "slow"], async (item) => {
    if (item === "failing") throw new Error("refused");
    await setImmediate();
    ended.push(item);
  });
  await expect(turn).rejects.toThrow("refused");
  expect(ended).toEqual(["slow"]);
});
