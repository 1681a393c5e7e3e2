import { expect, onTestFinished, vi } from "vitest";

/** Runs `work` once, just before the command makes the first request whose path and body match. */
export function before(...steps) {
  const send = fetch;
  vi.spyOn(globalThis, "fetch").mockImplementation(async (url, init) => {
    const index = steps.findIndex(([pattern]) => pattern.test(`${url} ${init?.body}`));
    if (index >= 0) await steps.splice(index, 1)[0][1]();
    return send(url, init);
  });
  onTestFinished(() => expect(steps).toEqual([]));
}

export const reading = (part) => new RegExp(`/backup/page .*"part":"${part}"`);
