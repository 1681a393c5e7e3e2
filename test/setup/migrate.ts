import { env } from "cloudflare:workers";
import { resetDatabase } from "../../packages/store/src/routing/databases.fixture.ts";

// The previous file in this workerd has left its rows and objects behind.
await resetDatabase(env.DB);
for (let page = await env.OBJECTS.list(); page.objects.length > 0; page = await env.OBJECTS.list()) {
  await env.OBJECTS.delete(page.objects.map(({ key }) => key));
}
