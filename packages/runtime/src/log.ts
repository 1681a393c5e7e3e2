/** Flat values only, so that a whole order or request cannot end up in a log by accident. */
export type LogFields = Record<string, string | number | boolean | null | undefined>;

export interface Logger {
  info(event: string, fields?: LogFields): void;
  warn(event: string, fields?: LogFields): void;
  error(event: string, error: unknown, fields?: LogFields): void;
}

const MAX_ERROR_LENGTH = 300;

/**
 * Writes one JSON object per line. Name a delivery's id `delivery` and an order's key `order` in every Worker, so that
 * one search follows a webhook from end to end. Never pass merchants' text, a URL or a secret.
 */
export function createLogger(worker: "edge" | "consumer" | "dashboard"): Logger {
  const line = (level: string, event: string, fields?: LogFields): string =>
    JSON.stringify({ level, worker, event, ...fields });
  return {
    info: (event, fields) => console.log(line("info", event, fields)),
    warn: (event, fields) => console.warn(line("warn", event, fields)),
    error: (event, error, fields) => console.error(line("error", event, { ...fields, error: describeError(error) })),
  };
}

/** An error in one short line, without URLs, which can carry credentials. */
export function describeError(error: unknown): string {
  // A JSON syntax error quotes the text around the fault, and that text may be an address.
  if (error instanceof SyntaxError) return "SyntaxError";
  const text = error instanceof Error ? `${error.name}: ${error.message}` : String(error);
  return text.replace(/https?:\/\/\S+/g, "<url>").slice(0, MAX_ERROR_LENGTH);
}
