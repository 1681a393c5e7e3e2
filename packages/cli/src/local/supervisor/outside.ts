import { WorkerEntrypoint } from "cloudflare:workers";
import { type Env, report } from "./env.ts";
import { isLoopback } from "./loopback.ts";
import type { SentEmail } from "./protocol.ts";

/** Stands between the Workers and the network when WAYBILL_OFFLINE is set. */
export class LoopbackOnly extends WorkerEntrypoint<Env> {
  override async fetch(request: Request): Promise<Response> {
    // A redirect goes back to the caller, so that following it comes through here again.
    const network = isLoopback(new URL(request.url)) ? globalThis : this.env.ELSEWHERE;
    return network.fetch(request, { redirect: "manual" });
  }
}

/** The consumer's email binding. Miniflare's own still checks each message, but would only write it to a file. */
export class Mailbox extends WorkerEntrypoint<Env> {
  async send(email: SentEmail): Promise<EmailSendResult> {
    const result = await this.env.EMAIL.send(email as EmailMessageBuilder);
    await report(this.env, { type: "email", email });
    return result;
  }
}
