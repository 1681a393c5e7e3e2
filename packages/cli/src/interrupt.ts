import { once } from "node:events";

const PARENT_CHECK_MS = 250;

/**
 * Aborts when the user asks to stop. Later signals are ignored: npm passes on the one that the terminal has already
 * sent, and that must not cut a clean stop short.
 */
export function listenForInterrupt(): AbortSignal {
  const interrupt = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => interrupt.abort());

  // npx hands a signal to its shell, which dies without handing it on. Losing that parent is all there is to notice.
  if (process.env.npm_lifecycle_event) {
    const parent = process.ppid;
    setInterval(() => process.ppid === parent || interrupt.abort(), PARENT_CHECK_MS).unref();
  }
  return interrupt.signal;
}

export async function aborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, "abort");
}
