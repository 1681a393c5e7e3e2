export interface Figure {
  name: string;
  value: number;
  /** The absolute numbers behind it. */
  detail: string;
}

const ROUNDS = 5;

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? Number.NaN;
}

export const median = (values: number[]): number => quantile(values, 0.5);
export const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
export const whole = (value: number): string => Math.round(value).toLocaleString("en-US");

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/**
 * Five rounds after one to warm up. In a round the sides take `turns` turns each, one after the other and in changing
 * order, so that whatever else the machine is doing falls on all of them alike.
 */
export async function alternate<Side extends string, Sample>(
  turns: number,
  sides: Record<Side, () => Promise<Sample>>,
): Promise<Array<Record<Side, Sample[]>>> {
  const names = Object.keys(sides) as Side[];
  const rounds: Array<Record<Side, Sample[]>> = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const samples = Object.fromEntries(names.map((name) => [name, []])) as unknown as Record<Side, Sample[]>;
    for (let turn = 0; turn < turns; turn++) {
      for (const name of names.reverse()) samples[name].push(await sides[name]());
    }
    rounds.push(samples);
  }
  return rounds.slice(1);
}

/** The median over the rounds of one side's number divided by the other's. */
export function ratioOf<Round>(
  name: string,
  rounds: Round[],
  [ours, baseline]: [(round: Round) => number, (round: Round) => number],
  describe: (ours: number, baseline: number) => string,
): Figure {
  const ratios = rounds.map((round) => ours(round) / baseline(round));
  const spread = `rounds ${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  return {
    name,
    value: median(ratios),
    detail: `${describe(median(rounds.map(ours)), median(rounds.map(baseline)))}; ${spread}`,
  };
}
