import type { Precedent, Probe } from "@waybill/store";

/** What D1 would have said about a delivery, had those before it in the batch been committed already. */
export class EarlierInBatch {
  readonly #digestsByWebhook = new Map<string, Set<string>>();
  readonly #processed = new Set<string>();

  note(probe: Probe, wasProcessed: boolean): void {
    const webhook = webhookOf(probe);
    const digests = this.#digestsByWebhook.get(webhook) ?? new Set<string>();
    if (webhook) this.#digestsByWebhook.set(webhook, digests.add(probe.digest));
    if (wasProcessed) this.#processed.add(`${webhook} ${probe.digest}`).add(`${probe.order_key} ${probe.digest}`);
  }

  addTo(precedent: Precedent, probe: Probe): Precedent {
    const webhook = webhookOf(probe);
    const digests = [...(this.#digestsByWebhook.get(webhook) ?? [])];
    return {
      ...precedent,
      is_duplicate:
        precedent.is_duplicate || Number(webhook !== "" && this.#processed.has(`${webhook} ${probe.digest}`)),
      id_reused: precedent.id_reused || Number(digests.some((digest) => digest !== probe.digest)),
      body_known: precedent.body_known || Number(this.#processed.has(`${probe.order_key} ${probe.digest}`)),
    };
  }
}

function webhookOf({ merchant, webhook_id }: Probe): string {
  return webhook_id === null ? "" : `${merchant} ${webhook_id}`;
}
