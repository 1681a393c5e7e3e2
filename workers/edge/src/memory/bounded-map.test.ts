import { expect, it } from "vitest";
import { BoundedMap } from "./bounded-map.ts";

it("drops what was written longest ago until the weights fit", () => {
  const map = new BoundedMap(5);
  for (const key of ["a", "b", "c", "a"]) map.set(key, key);
  map.set("heavy", "heavy", 4);
  expect(["a", "b", "c", "heavy"].map((key) => map.get(key))).toEqual(["a", undefined, undefined, "heavy"]);
});
