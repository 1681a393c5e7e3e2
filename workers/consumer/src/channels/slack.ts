import { clip } from "@waybill/changes";
import { type Answer, type Channel, skip } from "./channel.ts";
import { type MessageForPeople, messageForPeople, SUPERSEDED } from "./message-for-people.ts";
import { guardedUrl, postJson } from "./post.ts";

const MAX_HEADER_LENGTH = 150;
const MAX_SECTION_LENGTH = 3000;

/** A Slack incoming webhook. Its URL is all it takes to post, so it is kept as a secret. */
export const slack: Channel = {
  field: "url",

  configure(context, { url }) {
    const secret = guardedUrl(context, url);
    return { target: new URL(secret).origin, secret };
  },

  async send(context, { secrets, audience }, { body, signal }) {
    const message = messageForPeople(body, await audience());
    if (!message) return skip(SUPERSEDED);
    const [url] = await secrets();
    return readAnswer(await postJson(context, url, { body: JSON.stringify(toSlack(message)), signal }));
  },
};

/** Slack's words for a hook that will take nothing until somebody replaces it or changes the channel. */
const GONE = new Set([
  "invalid_token",
  "no_service",
  "no_service_id",
  "no_active_hooks",
  "no_team",
  "team_disabled",
  "channel_not_found",
  "channel_is_archived",
  "user_not_found",
  "action_prohibited",
  "posting_to_general_channel_denied",
]);

/** Slack names the fault in the body. Any other 400 is about this one message, such as `invalid_blocks`. */
function readAnswer(answer: Answer): Answer {
  const word = answer.response.trim();
  if (!answer.ok && GONE.has(word)) return { ...answer, meaning: "gone", because: `Slack answered ${word}` };
  return answer.status === 400 ? { ...answer, meaning: "refused" } : answer;
}

/** Merchants' text goes in plain-text blocks only, where Slack makes no mention, link or formatting of it. */
function toSlack({ headline, details, items, links }: MessageForPeople): object {
  const plain = (text: string, maxLength: number): object => ({
    type: "plain_text",
    text: clip(escapeSlack(text), maxLength),
    emoji: false,
  });
  const facts = details.map(([label, text]) => `${label}: ${text}`);
  const bullets = items.map((item) => `• ${item}`);
  const sections = [facts, bullets]
    .filter((lines) => lines.length > 0)
    .map((lines) => plain(lines.join("\n"), MAX_SECTION_LENGTH));
  const anchors = links
    .map(([label, url]) => `<${escapeSlack(url.replaceAll("|", "%7C"))}|${label}>`)
    .filter((anchor) => anchor.length <= MAX_SECTION_LENGTH)
    .map((text) => ({ type: "mrkdwn", text, verbatim: true }));
  return {
    // Shown in push notifications, and by clients that have no blocks.
    text: escapeSlack([headline, ...facts, ...bullets].join("\n")),
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
    blocks: [
      { type: "header", text: plain(headline, MAX_HEADER_LENGTH) },
      ...sections.map((text) => ({ type: "section", text })),
      ...(anchors.length > 0 ? [{ type: "context", elements: anchors }] : []),
    ],
  };
}

function escapeSlack(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
