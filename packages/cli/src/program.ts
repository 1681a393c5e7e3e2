import { Command, CommanderError } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { addDev } from "./commands/dev.ts";
import type { Context } from "./context.ts";
import { CliError, EXIT, reasonOf } from "./errors.ts";
import type { Streams } from "./terminal/output.ts";
import { styled } from "./terminal/output.ts";

const COMMANDS = [addDev];

/** Runs one command line and gives its exit code. */
export async function runProgram(args: string[], context: Context, streams: Streams): Promise<number> {
  const program = new Command("waybill")
    .description("Receive UCP order webhooks, and get one notification per real change.")
    .version(manifest.version)
    .option("--json", "print results and errors as JSON, one value a line")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: (text) => streams.stdout.write(text), writeErr: (text) => streams.stderr.write(text) })
    .exitOverride();
  for (const add of COMMANDS) add(program, context);

  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    return report(error, context);
  }
}

function report(error: unknown, { output }: Context): number {
  if (error instanceof CommanderError) {
    // Commander has already printed the help or the complaint.
    if (error.exitCode !== 0) output.result({ code: "usage", content: error.message }, []);
    return error.exitCode === 0 ? 0 : EXIT.usage;
  }
  const { code, message, exitCode } = error instanceof CliError ? error : new CliError("failed", reasonOf(error));
  const [first = "", ...rest] = message.split("\n");
  output.result({ code, content: message }, []);
  output.note([styled("red", "error: "), first], ...rest);
  return exitCode;
}
