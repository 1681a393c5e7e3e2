import { loadEnvironment } from "./environment.ts";
import { listenForInterrupt } from "./interrupt.ts";
import { runProgram } from "./program.ts";

const { argv, stdout, stderr } = process;
process.exitCode = await runProgram(argv.slice(2), { stdout, stderr, loadEnvironment, listenForInterrupt });
