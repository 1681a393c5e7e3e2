import type { Warning } from "../warning.ts";

/** Thrown while reading when going on would mean a guess. */
export class Unreadable extends Error {
  override readonly name = "Unreadable";
  /** A JSON path such as `$.totals[0].amount`. */
  readonly path: string;

  constructor(path: string, problem: string) {
    super(problem);
    this.path = path;
  }
}

/** Notes a deviation. The content names places, never the merchant's values, which may be personal data. */
export type Warn = (code: string, content: string) => void;

/** Keeps the first warning of each code, so that ten thousand events with one fault give one line. */
export function collectWarnings(): { warn: Warn; warnings: Warning[] } {
  const warnings: Warning[] = [];
  const warn: Warn = (code, content) => {
    if (!warnings.some((warning) => warning.code === code)) warnings.push({ code, content });
  };
  return { warn, warnings };
}
