import { styleText } from "node:util";
import { printable, printableJson } from "./printable.ts";

export type Style = Parameters<typeof styleText>[0];

/** A line is text, or runs of text that may each have a style. Only a style ever becomes an escape sequence. */
export type Run = string | { text: string; style: Style };
export type Line = Run | Run[];

export const styled = (style: Style, text: string): Run => ({ text, style });

/** All that a command prints goes through here: results to stdout, and everything else to stderr. */
export interface Output {
  readonly json: boolean;
  /** Whether the reader of stdout has gone, as `head` does. */
  readonly isClosed: boolean;
  /** Prints `value` as one line of JSON under `--json`, and otherwise the lines. */
  result(value: unknown, lines: Line[]): void;
  note(...lines: Line[]): void;
  /** Says what is being done. On a terminal it counts the seconds until the work ends. */
  progress<Value>(label: string, work: Promise<Value>): Promise<Value>;
}

export interface Streams {
  stdout: NodeJS.WriteStream;
  stderr: NodeJS.WriteStream;
}

const CLEAR_LINE = "\r\u001b[2K";

export function createOutput({ json, stdout, stderr }: Streams & { json: boolean }): Output {
  let counting = false;
  let isClosed = false;

  // A closed pipe or terminal must not end a runner before it has finished its work.
  stderr.on("error", () => undefined);
  stdout.on("error", () => {
    isClosed = true;
  });

  function clearCounter(): void {
    if (counting) stderr.write(CLEAR_LINE);
    counting = false;
  }

  function write(stream: NodeJS.WriteStream, lines: Line[]): void {
    clearCounter();
    const render = (run: Run): string =>
      typeof run === "string" ? printable(run) : styleText(run.style, printable(run.text), { stream });
    stream.write(lines.map((line) => `${[line].flat().map(render).join("")}\n`).join(""));
  }

  return {
    json,
    get isClosed() {
      return isClosed;
    },
    result: (value, lines) => write(stdout, json ? [printableJson(value)] : lines),
    note: (...lines) => write(stderr, lines),
    progress(label, work) {
      if (!stderr.isTTY) {
        write(stderr, [`${label}…`]);
        return work;
      }
      const startedAt = Date.now();
      const timer = setInterval(() => {
        const text = `${printable(label)}… ${Math.floor((Date.now() - startedAt) / 1000)} s`;
        stderr.write(CLEAR_LINE + text.slice(0, stderr.columns || undefined));
        counting = true;
      }, 100).unref();
      return work.finally(() => {
        clearInterval(timer);
        clearCounter();
      });
    },
  };
}
