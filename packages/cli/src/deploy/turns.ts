// wrangler takes one database a start, and a start takes seconds. So what is done to each is done to a few at once.

/** Each is a Node process of its own. */
const AT_ONCE = 4;

/** Keeps the order. Neighbours share a turn only if `mayShare` says so. */
export function turnsOf<Item>(items: Item[], mayShare: (first: Item, next: Item) => boolean = () => true): Item[][] {
  const turns: Item[][] = [];
  for (const item of items) {
    const turn = turns.at(-1);
    if (turn?.[0] !== undefined && turn.length < AT_ONCE && mayShare(turn[0], item)) turn.push(item);
    else turns.push([item]);
  }
  return turns;
}

/** Fails only once all have ended, so that no wrangler outlives the deploy or its configuration file. */
export async function takeTurn<Item, Result>(turn: Item[], work: (item: Item) => Promise<Result>): Promise<Result[]> {
  const started = turn.map(work);
  await Promise.allSettled(started);
  return Promise.all(started);
}
