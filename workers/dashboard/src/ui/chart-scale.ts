/** Round values for an axis, highest first, that span zero and every value. */
export function ticksFor(values: number[]): number[] {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const least = values.every(Number.isInteger) ? 1 : 1e-9;
  const rough = Math.max(high / 4 - low / 4, least);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const bottom = Math.floor(low / step);
  const top = Math.max(Math.ceil(high / step), bottom + 1);
  return Array.from({ length: top - bottom + 1 }, (_, index) => (top - index) * step);
}
