import { type Line, type Style, styled } from "./output.ts";

export interface Check {
  status: "pass" | "warn" | "fail";
  title: string;
  /** May span lines. */
  detail: string;
}

const STYLES: Record<Check["status"], Style> = { pass: "green", warn: "yellow", fail: "red" };

export const pass = (title: string, detail: string): Check => ({ status: "pass", title, detail });
export const warn = (title: string, detail: string): Check => ({ status: "warn", title, detail });
export const fail = (title: string, detail: string): Check => ({ status: "fail", title, detail });

/** Further lines are set off by a bar, so that text from a request cannot pass for a check of its own. */
export function checkLines({ status, title, detail }: Check): Line[] {
  const heading = [styled(STYLES[status], status), "  ", styled("bold", title)];
  const lines = detail.split("\n");
  return lines.length === 1 ? [[...heading, `  ${detail}`]] : [heading, ...lines.map((line) => `      | ${line}`)];
}
