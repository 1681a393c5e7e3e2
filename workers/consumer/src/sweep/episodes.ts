import type { Alert } from "@waybill/changes";
import { type Episode, readEpisodes, writeEpisodes } from "@waybill/store";
import type { Context } from "../context.ts";
import { wakeDueSenders } from "../notifications/wake.ts";
import type { Chore } from "./chore.ts";

export interface Trouble {
  subject: string;
  /** When it began, if that is known. With another time than its episode's, the subject had recovered in between. */
  since?: number;
  /** Without one it is too slight to begin an episode, but does not end one. */
  alert?: () => Alert;
}

const ALERTS_PER_STEP = 50;

/** Makes a chore that alerts once on each trouble, until that has ended. Its subjects all start with `prefix`. */
export function watch(prefix: string, findTroubles: (context: Context) => Promise<Trouble[]>): Chore {
  return async (context) => {
    const [episodes, troubles] = await Promise.all([readEpisodes(context.main, prefix), findTroubles(context)]);
    const current = new Map(troubles.map((trouble) => [trouble.subject, trouble]));
    const goesOn = ({ subject, began_at }: Episode): boolean =>
      current.has(subject) && (current.get(subject)?.since ?? began_at) === began_at;
    const ended = episodes.filter((episode) => !goesOn(episode)).map(({ subject }) => subject);
    for (const { subject } of episodes.filter(goesOn)) current.delete(subject);

    const now = context.now();
    const fresh = [...current.values()].flatMap(({ subject, since = now, alert }) =>
      alert ? { subject, began_at: since, alert } : [],
    );
    const begun = fresh.slice(0, ALERTS_PER_STEP).map((each) => ({ ...each, alert: each.alert() }));
    if (ended.length + begun.length > 0) await writeEpisodes(context.main, { ended, begun }, now);
    if (begun.length > 0) await wakeDueSenders(context.in(0));
    return fresh.length > begun.length;
  };
}
