import { ERROR_STATUS, type ErrorCode, type WaybillError } from "@waybill/runtime";
import type { Context } from "hono";
import type { Pages } from "../context.ts";
import { Brand, Document, render } from "../ui/layout.tsx";

const TITLES: Partial<Record<ErrorCode, string>> = {
  not_found: "Not found",
  forbidden: "Not allowed",
  unavailable: "Something went wrong",
};

export function renderError(c: Context<Pages>, { code, message }: WaybillError): Response | Promise<Response> {
  const title = TITLES[code] ?? "That did not work";
  return render(
    c,
    <Document title={title}>
      <main class="alone">
        <Brand />
        <div class="card padded stack">
          <h1>{title}</h1>
          <p>{message}</p>
          <a class="button" href="/">
            Go to the overview
          </a>
        </div>
      </main>
    </Document>,
    ERROR_STATUS[code],
  );
}
