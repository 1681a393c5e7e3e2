import { loadEnvironment } from "./environment.ts";
import { listenForInterrupt } from "./interrupt.ts";
import { runProgram } from "./program.ts";
import { createOutput } from "./terminal/output.ts";

const { stdout, stderr } = process;
const args = process.argv.slice(2);

// A closed pipe or terminal must not end a runner before it has finished its work.
for (const stream of [stdout, stderr]) stream.on("error", () => undefined);

const output = createOutput({ json: args.includes("--json"), stdout, stderr });
const context = { environment: await loadEnvironment(), output, listenForInterrupt };
process.exitCode = await runProgram(args, context, { stdout, stderr });
