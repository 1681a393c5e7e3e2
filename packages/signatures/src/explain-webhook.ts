import { SignatureError } from "./errors.ts";
import type { Step, Verified } from "./request.ts";
import { type VerifyWebhookOptions, verifyWebhook } from "./verify-webhook.ts";

export type Explanation = { steps: Step[] } & ({ ok: true; verified: Verified } | { ok: false; error: SignatureError });

/**
 * Runs `verifyWebhook` and reports each step that it took, the signature base included. A refusal is the last step.
 *
 * @example
 * const { steps } = await explainWebhook({ method, url, headers, body, keys });
 * for (const { ok, title, detail } of steps) console.log(ok ? "pass" : "FAIL", title, detail);
 */
export async function explainWebhook(options: Omit<VerifyWebhookOptions, "onStep">): Promise<Explanation> {
  const steps: Step[] = [];
  try {
    return { ok: true, verified: await verifyWebhook({ ...options, onStep: (step) => steps.push(step) }), steps };
  } catch (error) {
    if (!(error instanceof SignatureError)) throw error;
    return { ok: false, error, steps: [...steps, { title: error.code, ok: false, detail: error.message }] };
  }
}
