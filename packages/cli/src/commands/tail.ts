import { setTimeout as sleep } from "node:timers/promises";
import type { Change } from "@waybill/changes";
import type { ListedOrder, Page } from "@waybill/store";
import { merchantName } from "@waybill/ucp";
import { type Command, Option } from "commander";
import { type Api, MAX_PAGE_SIZE, withQuery } from "../api/client.ts";
import { connect, withConnectionOptions } from "../api/connection.ts";
import { collectTypes, matchesType } from "../arguments.ts";
import type { Context } from "../context.ts";
import { CliError, hasCode, reasonOf, usageError } from "../errors.ts";
import { changeLine } from "../terminal/records.ts";

interface TailOptions {
  order?: string;
  types?: string[];
  fromStart?: boolean;
  follow: boolean;
}

const POLL_MS = 1000;

export function addTail(program: Command, context: Context): void {
  withConnectionOptions(program.command("tail"))
    .description("print changes as they happen")
    .option("--order <order>", "only this order's: its key, id, label or tracking number")
    .option("--types <patterns>", "only these types, such as 'fulfillment.*,order.created'", collectTypes)
    .option("--from-start", "begin with the oldest change that is kept")
    .addOption(new Option("--no-follow", "print what has happened so far, and exit").implies({ fromStart: true }))
    .action((options: TailOptions, command: Command) => tail(options, command, context));
}

async function tail(options: TailOptions, command: Command, context: Context): Promise<void> {
  const { types = ["*"], fromStart, follow } = options;
  const { environment, output } = context;
  const interrupt = context.listenForInterrupt();
  const api = await connect(command, environment, interrupt);
  const order = options.order && (await findOrderKey(api, options.order));
  const pause = (): Promise<void> => sleep(POLL_MS, undefined, { signal: interrupt }).catch(() => undefined);
  let after: string | undefined;
  let isWaitingForApi = false;

  while (!interrupt.aborted && !output.isClosed) {
    try {
      const query = { order, after, from: after || fromStart ? undefined : "now", limit: String(MAX_PAGE_SIZE) };
      const { data, next } = await api.call<{ data: Change[]; next: string }>("GET", withQuery("/changes", query));
      if (follow && (!after || isWaitingForApi)) output.note("Watching for changes. Press Ctrl-C to stop.");
      [after, isWaitingForApi] = [next, false];

      for (const change of data.filter(({ type }) => types.some((pattern) => matchesType(pattern, type)))) {
        output.result(change, [changeLine(change)]);
      }
      if (data.length > 0) continue;
      if (!follow) return;
    } catch (error) {
      if (interrupt.aborted) return;
      // The cursor keeps its place through an outage, so nothing is missed by waiting.
      const mayPass = hasCode(error, "unreachable") || hasCode(error, "unavailable");
      if (!(follow && after && mayPass)) throw error;
      if (!isWaitingForApi) output.note(`Waiting for the API. ${reasonOf(error)}`);
      isWaitingForApi = true;
    }
    await pause();
  }
}

/** A key is taken as it is, since its order may be yet to arrive. */
async function findOrderKey(api: Api, name: string): Promise<string> {
  if (/^ord_[0-9a-f]{32}$/.test(name)) return name;
  const { data } = await api.call<Page<ListedOrder>>("GET", withQuery("/orders", { q: name, limit: "10" }));
  const [first, second] = data;
  if (!first) throw new CliError("not_found", `No order has "${name}" as its id, label, tracking number or reference.`);
  if (!second) return first.key;
  const choices = data.map(
    ({ key, merchant, label, order_id }) => `${key}  ${merchantName(merchant)} ${JSON.stringify(label ?? order_id)}`,
  );
  throw usageError([`Several orders match "${name}". Give one's key:`, ...choices].join("\n"));
}
