/** Every code that a Worker answers with, and its HTTP status. */
export const ERROR_STATUS = {
  digest_mismatch: 400,
  algorithm_unsupported: 400,
  invalid_profile_url: 400,
  invalid_request: 400,
  signature_missing: 401,
  signature_invalid: 401,
  key_not_found: 401,
  unauthorized: 401,
  profile_not_trusted: 403,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  payload_too_large: 413,
  profile_unreachable: 424,
  key_unchecked: 503,
  limit_exceeded: 503,
  unavailable: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** The body of every error response. `content` says what to fix. */
export interface ErrorBody {
  code: ErrorCode;
  content: string;
}

const LEAST_RETRY_AFTER_SECONDS = 5;

export interface WaybillErrorOptions extends ErrorOptions {
  /** Marks the fault as passing. It is then a 503 whatever its code, since senders of webhooks retry nothing lower. */
  retryAfterMs?: number;
}

/** An error whose message is safe to show to the caller. Anything internal belongs in `cause`. */
export class WaybillError extends Error {
  override readonly name = "WaybillError";
  readonly code: ErrorCode;
  readonly status: (typeof ERROR_STATUS)[ErrorCode];
  readonly retryAfterMs: number | undefined;

  constructor(code: ErrorCode, content: string, options: WaybillErrorOptions = {}) {
    super(content, options);
    this.code = code;
    this.status = options.retryAfterMs === undefined ? ERROR_STATUS[code] : 503;
    this.retryAfterMs = options.retryAfterMs;
  }

  toJSON(): ErrorBody {
    return { code: this.code, content: this.message };
  }
}

/**
 * Anything unexpected becomes `unavailable`, so that the caller tries again and learns nothing internal. An error from
 * a package that knows no codes can still offer an `explanation` that is safe to show.
 */
export function toWaybillError(error: unknown): WaybillError {
  if (error instanceof WaybillError) return error;
  const { explanation = "Waybill could not finish this request. Try again shortly." } = Object(error);
  return new WaybillError("unavailable", explanation, { cause: error });
}

/** The one place where an error becomes HTTP. */
export function errorResponse(error: WaybillError): Response {
  const { status, retryAfterMs = 0 } = error;
  const seconds = Math.max(LEAST_RETRY_AFTER_SECONDS, Math.ceil(retryAfterMs / 1000));
  const headers: Record<string, string> = status > 413 ? { "retry-after": String(seconds) } : {};
  return Response.json(error, { status, headers });
}
