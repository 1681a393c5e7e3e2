import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { CliError, hasCode, reasonOf } from "../errors.ts";
import type { RunnerOptions } from "./options.ts";

export const HOST = "127.0.0.1";

export interface Ports {
  edge: number;
  dashboard: number;
}

/** Checks that both ports are free and chooses any that is 0: the Workers must know their address before they start. */
export async function choosePorts({ port, dashboardPort }: RunnerOptions): Promise<Ports> {
  const [edge, dashboard] = [createServer(), createServer()];
  try {
    return {
      edge: await bind(edge, port, "WAYBILL_PORT"),
      dashboard: await bind(dashboard, dashboardPort, "WAYBILL_DASHBOARD_PORT"),
    };
  } finally {
    await Promise.all([edge, dashboard].map((probe) => new Promise((closed) => probe.close(closed))));
  }
}

async function bind(probe: Server, port: number, setting: string): Promise<number> {
  // Something may be polling /healthz already, and its connection would keep the probe from closing.
  probe.on("connection", (socket) => socket.destroy());
  try {
    await once(probe.listen(port, HOST), "listening");
    return (probe.address() as AddressInfo).port;
  } catch (error) {
    const problem = hasCode(error, "EADDRINUSE") ? "is already in use" : `cannot be used (${reasonOf(error)})`;
    throw new CliError("port_unavailable", `Port ${port} ${problem}. Free it, or set ${setting} to another port.`);
  }
}
