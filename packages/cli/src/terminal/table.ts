import stringWidth from "string-width";
import { type Line, styled } from "./output.ts";
import { printable } from "./printable.ts";

/** A longer cell is shown whole and pushes its own row along, without widening every other. */
const MAX_COLUMN_WIDTH = 60;

export function table(headings: string[], rows: string[][]): Line[] {
  const cells = [headings, ...rows].map((row) => row.map(printable));
  const widths = headings.map((_, column) =>
    Math.min(
      MAX_COLUMN_WIDTH,
      cells.reduce((widest, row) => Math.max(widest, stringWidth(row[column] ?? "")), 0),
    ),
  );
  const pad = (cell: string, column: number): string =>
    cell + " ".repeat(Math.max(0, (widths[column] ?? 0) - stringWidth(cell)));
  const [heading = "", ...body] = cells.map((row) => row.map(pad).join("  ").trimEnd());
  return [styled("bold", heading), ...body];
}

/** One record, a field a line. Empty fields are left out. */
export function fields(record: Record<string, string | number | null | undefined>): Line[] {
  const shown = Object.entries(record).filter(([, value]) => (value ?? "") !== "");
  const width = Math.max(...shown.map(([label]) => label.length)) + 2;
  return shown.map(([label, value]) => [styled("dim", label.padEnd(width)), String(value)]);
}
