import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Page } from "playwright-core";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** Loading axe costs more than running it, so this gives a check that can be repeated until the page is left. */
export async function loadAxe(page: Page): Promise<() => Promise<string[]>> {
  await page.evaluate(AXE);
  return () =>
    page.evaluate(async () => {
      const { violations } = await window.axe.run({ resultTypes: ["violations"], preload: false });
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    });
}
