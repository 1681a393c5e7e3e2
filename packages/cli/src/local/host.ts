/** The process that `startDetachedRunner` starts. It runs the runner, and does as its parent says. */
import { CliError, EXIT, reasonOf } from "../errors.ts";
import type { HostMessage, ParentMessage } from "./detached-runner.ts";
import { type Runner, startRunner } from "./runner.ts";

function tell(message: HostMessage): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, sent));
}

async function fail(error: unknown): Promise<never> {
  const { code, exitCode } = error instanceof CliError ? error : { code: "runner_failed", exitCode: EXIT.failed };
  await tell({ type: "failed", code, message: reasonOf(error), exitCode });
  process.exit(exitCode);
}

let starting: Promise<Runner> | undefined;
let isStopping = false;

async function obey(message: ParentMessage): Promise<void> {
  if (message.type === "start") {
    starting = startRunner({ ...message.options, onEvent: (event) => void tell({ type: "event", event }) });
    await tell({ type: "ready", address: (await starting).address });
  } else {
    isStopping = true;
    await (await starting)?.stop();
    await tell({ type: "stopped" });
    process.exit(0);
  }
}

process.on("message", (message: ParentMessage) => void obey(message).catch(fail));

// The parent was killed outright. Miniflare's exit hook takes workerd along, so nothing is left holding the ports.
// A stop that has begun is seen through, since supervisors often follow SIGTERM with SIGKILL.
process.on("disconnect", () => isStopping || process.exit(EXIT.failed));
process.stderr.on("error", () => undefined);
if (!process.connected) process.exit(EXIT.failed);
