/** What tests and benchmarks use of the command's insides. */
export { type Build, loadBuild } from "./local/build.ts";
export { type RunnerOptions, readRunnerOptions } from "./local/options.ts";
export { type Runner, startRunner } from "./local/runner.ts";
export type { RunnerEvent } from "./local/runtime.ts";
export type { SentEmail } from "./local/supervisor/protocol.ts";
export type { Outbound } from "./local/wiring.ts";
export { runProgram } from "./program.ts";
export * from "./simulator/index.ts";
