import { writeFile } from "node:fs/promises";
import { countOf } from "@waybill/runtime";
import { type Command, InvalidArgumentError } from "commander";
import { connect, withConnectionOptions } from "../api/connection.ts";
import { readInput } from "../arguments.ts";
import type { Context } from "../context.ts";
import { usageError } from "../errors.ts";
import { table } from "../terminal/table.ts";

interface QueryOptions {
  file?: string;
  database?: number;
  combine?: string;
  csv?: boolean;
  output?: string;
}

export function addQuery(program: Command, { environment, output }: Context): void {
  withConnectionOptions(program.command("query"))
    .description("run one read-only SQL statement on D1")
    .argument("[sql]", "the statement")
    .option("-f, --file <file>", "read the statement from a file; - reads standard input")
    .option("--database <number>", "ask only this one of several databases; the main one is 0", parseDatabase)
    .option("--combine <sql>", "a second SELECT over the rows of every database, as the table results")
    .option("--csv", "print CSV, with control characters spelled out")
    .option("-o, --output <file>", "write CSV to a file, byte for byte")
    .action(async (statement: string | undefined, options: QueryOptions, command: Command) => {
      if (Boolean(statement) === Boolean(options.file)) throw usageError("Give either a statement or --file.");
      if (options.csv && output.json) throw usageError("Give either --csv or --json.");
      const sql = statement ?? new TextDecoder().decode(await readInput(String(options.file)));
      const body = { sql, database: options.database, combine: options.combine };
      const api = await connect(command, environment);

      if (!options.csv && !options.output) {
        const result = await api.query(body);
        const rows = result.rows.map((row) => row.map((cell) => String(cell ?? "NULL")));
        output.result(result, table(result.columns, rows));
        output.note(`${countOf(rows.length, "row")}, ${result.rows_read} read`, ...notesOn(result));
        return;
      }
      const response = await api.request("POST", "/query", { accept: "text/csv", body });
      const text = await response.text();
      if (options.output) await writeFile(options.output, text);
      const lines = options.output ? [`Wrote ${options.output}.`] : text.replace(/\r?\n$/, "").split(/\r?\n/);
      output.result({ file: options.output }, lines);
      output.note(...notesOn(extentIn(response.headers)));
    });
}

function parseDatabase(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 0.");
  return Number(text);
}

/** How much of the whole a result is. A deployment of version 0.1 says only whether it is truncated. */
interface Extent {
  truncated: boolean;
  databases?: number[] | undefined;
  covers?: string | null;
}

function extentIn(headers: Headers): Extent {
  return {
    truncated: headers.get("waybill-truncated") === "true",
    databases: headers.get("waybill-databases")?.split(",").map(Number),
    covers: headers.get("waybill-covers"),
  };
}

function notesOn({ truncated, databases = [], covers }: Extent): string[] {
  return [
    databases.length > 1 && `Asked all ${databases.length} databases.`,
    covers === "each" && "Each answered for itself. Use --combine to count, sort or limit over all of them.",
    covers === "one" && `Asked only database ${databases}, which is one of several.`,
    truncated && "The result was cut short. Narrow the query, or page through it with WHERE and LIMIT.",
  ].filter((note) => note !== false);
}
