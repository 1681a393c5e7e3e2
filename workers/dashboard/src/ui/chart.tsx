import { ticksFor } from "./chart-scale.ts";
import type { Html } from "./layout.tsx";
import { formatCount } from "./values.tsx";

export interface Series {
  name: string;
  /** A class in the stylesheet. */
  colour: string;
  /** One for each label. A gap is `null`. */
  values: Array<number | null>;
}

interface ChartProps {
  /** What a screen reader says in place of the picture. */
  summary: string;
  kind: "stacked" | "bar" | "line";
  labels: string[];
  series: Series[];
  format?: (value: number) => string;
}

interface Plot extends Required<ChartProps> {
  /** The picture is 100 high and one unit wide for each label. */
  y(value: number): number;
}

const MAX_CENTRED_LABELS = 10;
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** The SVG stretches to any width, so the axes' text is kept outside it, in HTML. */
export function Chart(props: ChartProps): Html {
  const { summary, kind, labels, series } = props;
  const heights =
    kind === "stacked" ? labels.map((_, index) => sumAt(series, index)) : series.flatMap(({ values }) => values);
  const ticks = ticksFor(heights.filter((height) => height !== null));
  const [top = 1, bottom = 0] = [ticks[0], ticks.at(-1)];
  const y = (value: number): number => Number(((100 * (top - value)) / (top - bottom)).toFixed(2));
  const plot = { format: formatCount, ...props, y };
  const isCentred = labels.length <= MAX_CENTRED_LABELS;
  const shown = isCentred ? labels : [0, 1, 2, 3].map((quarter) => labels[Math.floor((quarter * labels.length) / 4)]);
  return (
    <figure class="chart">
      <div class="y-axis" aria-hidden="true">
        {ticks.map((tick) => (
          <span>{(props.format ?? COMPACT.format)(tick)}</span>
        ))}
      </div>
      <svg viewBox={`0 0 ${labels.length} 100`} preserveAspectRatio="none" role="img" aria-label={summary}>
        {ticks.map((tick) => (
          <line x1="0" x2={labels.length} y1={y(tick)} y2={y(tick)} />
        ))}
        {series.map((each, place) => (
          <g class={each.colour}>{kind === "line" ? line(plot, each) : bars(plot, each, place)}</g>
        ))}
      </svg>
      <div class={isCentred ? "x-axis centred" : "x-axis"} aria-hidden="true">
        {shown.map((label) => (
          <span>{label}</span>
        ))}
      </div>
      <figcaption>
        {series.map(({ name, colour }) => (
          <span class={colour}>{name}</span>
        ))}
      </figcaption>
    </figure>
  );
}

function sumAt(series: Series[], index: number): number {
  return series.reduce((sum, { values }) => sum + (values[index] ?? 0), 0);
}

function bars({ kind, series, labels, format, y }: Plot, { name, values }: Series, place: number): Html[] {
  const span = Math.min(0.72, labels.length * 0.08 * (kind === "stacked" ? 1 : series.length));
  const width = kind === "stacked" ? span : span / series.length;
  return values.flatMap((value, index) => {
    if (!value) return [];
    const base = kind === "stacked" ? sumAt(series.slice(0, place), index) : 0;
    const x = index + (1 - span) / 2 + (kind === "stacked" ? 0 : place * width);
    const [from, to] = [y(base), y(base + value)];
    return (
      <rect x={x.toFixed(3)} width={width.toFixed(3)} y={Math.min(from, to)} height={Math.abs(from - to).toFixed(2)}>
        <title>{`${labels[index]} · ${name}: ${format(value)}`}</title>
      </rect>
    );
  });
}

function line({ labels, format, y }: Plot, { name, values }: Series): Html[] {
  const points = values.flatMap((value, index) =>
    value === null ? [] : { value, index, at: `${index + 0.5} ${y(value)}` },
  );
  const path = points.map(({ index, at }, place) => (points[place - 1]?.index === index - 1 ? "L" : "M") + at);
  return [
    <path d={path.join("")} />,
    ...points.map(({ value, index, at }) => (
      <path class="point" d={`M${at}h0`}>
        <title>{`${labels[index]} · ${name}: ${format(value)}`}</title>
      </path>
    )),
  ];
}
