import type { Command } from "commander";
import type { Context } from "../context.ts";
import { aborted } from "../interrupt.ts";
import { readRunnerOptions } from "../local/options.ts";
import { announce, serve } from "../local/serve.ts";

export function addDev(program: Command, { environment, output, listenForInterrupt }: Context): void {
  program
    .command("dev")
    .description("run the three Workers on this machine")
    .option("-q, --quiet", "of the Workers' log, show only errors")
    .addHelpText("after", "\nSettings come from the environment and from .dev.vars, WAYBILL_PORT among them.")
    .action(async ({ quiet = false }: { quiet?: boolean }) => {
      const options = readRunnerOptions(environment);
      const interrupt = listenForInterrupt();
      await serve({
        options,
        output,
        interrupt,
        quiet,
        async use(address) {
          announce(output, address, options);
          await aborted(interrupt);
        },
      });
    });
}
