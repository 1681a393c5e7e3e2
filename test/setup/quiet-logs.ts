// Each console line is a call from workerd to vitest, and one that is still under way when its file ends fails the run.
// The Workers log a line per delivery, so theirs are dropped here. test/pipeline checks them on the built Workers.
for (const method of ["log", "warn", "error"] as const) {
  const write = console[method];
  console[method] = (...values) => (String(values[0]).startsWith('{"level":') ? undefined : write(...values));
}
