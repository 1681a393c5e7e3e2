import { once } from "node:events";
import type { Miniflare } from "miniflare";
import { WebSocket } from "ws";

export interface Inspector {
  call<Result>(method: string, params?: object): Promise<Result>;
  close(): void;
}

/** A DevTools session with one Worker's isolate. */
export async function inspect(miniflare: Miniflare, worker: string): Promise<Inspector> {
  const url = await miniflare.getInspectorURL();
  const socket = new WebSocket(new URL(`/core:user:${worker}`, url), { origin: "http://localhost" });
  const waiting = new Map<number, (result: never) => void>();
  socket.on("message", (data: Buffer) => {
    const { id, result } = JSON.parse(data.toString());
    waiting.get(id)?.(result as never);
  });
  await once(socket, "open");
  return {
    call: (method, params) =>
      new Promise((resolve) => {
        const id = waiting.size + 1;
        waiting.set(id, resolve);
        socket.send(JSON.stringify({ id, method, params }));
      }),
    close: () => socket.close(),
  };
}
