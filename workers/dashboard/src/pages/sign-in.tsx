import { type Context, Hono } from "hono";
import { trySignIn } from "../auth/attempts.ts";
import { startSession } from "../auth/session.ts";
import { tokensOf } from "../auth/tokens.ts";
import { log, type Pages } from "../context.ts";
import { Problem } from "../ui/blocks.tsx";
import { Field } from "../ui/forms.tsx";
import { Brand, Document, type Html, render, useRequest } from "../ui/layout.tsx";
import { countOf } from "../ui/values.tsx";
import { localPath } from "./requests.ts";

export const signIn = new Hono<Pages>();

signIn.get("/", (c) => render(c, <SignIn />));

signIn.post("/", async (c) => {
  const address = c.req.header("cf-connecting-ip") ?? "";
  const result = await trySignIn(c.env, c.var.form.token ?? "", address, Date.now());
  if ("waitSeconds" in result) {
    c.header("retry-after", String(result.waitSeconds));
    const wait = countOf(Math.ceil(result.waitSeconds / 60), "minute");
    return render(c, <SignIn problem={`Too many wrong tokens. Try again in ${wait}.`} />, 429);
  }
  if (!result.role) {
    log.warn("sign_in_refused");
    return render(c, <SignIn problem="That is neither the admin token nor the read token." />, 401);
  }
  log.info("signed_in", { role: result.role });
  await startSession(c, result.role);
  return c.redirect(destinationOf(c), 303);
});

function destinationOf(c: Context<Pages>): string {
  return localPath(c.var.form.next ?? c.req.query("next"), c.req.url);
}

function SignIn({ problem }: { problem?: string }): Html {
  const c = useRequest();
  const isShut = tokensOf(c.env).length === 0;
  return (
    <Document title="Sign in">
      <main class="alone">
        <Brand />
        <form class="card padded stack" method="post" action="/sign-in">
          <h1>Sign in</h1>
          <Problem
            text={isShut ? "No token is set, so none will work. Set the secret WAYBILL_ADMIN_TOKEN." : problem}
          />
          <input type="hidden" name="next" value={destinationOf(c)} />
          <Field
            name="token"
            label="Token"
            type="password"
            required
            hint="WAYBILL_ADMIN_TOKEN for full access, or WAYBILL_READ_TOKEN to look around."
          />
          <button type="submit" class="primary">
            Sign in
          </button>
        </form>
      </main>
    </Document>
  );
}
