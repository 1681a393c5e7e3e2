import type { Environment } from "./environment.ts";
import type { Output } from "./terminal/output.ts";

/** What a command knows of the world besides its arguments. */
export interface Context {
  environment: Environment;
  output: Output;
  /** Takes over SIGINT and SIGTERM, for a command that runs until it is stopped. */
  listenForInterrupt(): AbortSignal;
}
