import { getCapacity } from "@waybill/store";
import { expect, test } from "vitest";
import { DAY, MINUTE, selectIn, startConsumer } from "../consumer.fixture.ts";
import { startSeveral } from "../databases/databases.fixture.ts";

const HOUR = 60 * MINUTE;

/** Has each database report the size that the array gives it, in GB. */
function reportSizes(consumer, sizes) {
  consumer.around = async (call, proceed) => {
    const result = await proceed();
    return call.method === "all"
      ? { ...result, meta: { ...result.meta, size_after: sizes[call.database] * 1e9 } }
      : result;
  };
}

test("one alert comes two weeks before one database is full, and another only after there was room again", async () => {
  const consumer = await startConsumer();
  const sizes = [0];
  reportSizes(consumer, sizes);
  const alerted = [];
  for (const size of [1, 1.1, 1.6, 2.2, 2.7, 3.3, 3.3, 3.3, 3.3, 5]) {
    sizes[0] = size;
    // A day of history, so that the rate is the last day's alone.
    await selectIn(0, "UPDATE marks SET value = json_array(json(value -> '$[#-1]')) WHERE name = 'sizes'");
    await consumer.cron();
    alerted.push((await consumer.changes("alerts")).length);
    consumer.skip(DAY);
  }
  expect(alerted).toEqual([0, 0, 0, 1, 1, 1, 1, 1, 1, 2]);
  const [{ type, data }] = await consumer.changes("alerts");
  expect([type, data.content]).toEqual([
    "alert.storage_low",
    expect.stringMatching(/600 MB a day.*about 13 days.*--databases 9/),
  ]);
});

test("the rate is the last day's, of all databases together, and a restore starts it afresh", async () => {
  const consumer = await startSeveral(2);
  const sizes = [1, 0];
  reportSizes(consumer, sizes);
  for (let step = 0; step < 20; step++) {
    consumer.skip(3 * HOUR);
    sizes[1] += step < 10 ? 0.5 : 0.01;
    await consumer.cron();
  }
  const capacity = () => getCapacity(consumer.env, consumer.now());
  expect((await capacity()).bytes_per_day / 1e6).toBeCloseTo(80, 0);
  await selectIn(0, `INSERT INTO marks VALUES ('restored', '{"id":"r1"}')`);
  expect(await capacity()).toMatchObject({ bytes_per_day: null, days_left: null });
});

test("a database that is down, missing, swapped or new is named, and no total is given without it", async () => {
  const consumer = await startSeveral(3);
  await consumer.bind(4);
  const { env } = consumer;
  const statesWith = async (bindings) => {
    const { data, room_bytes } = await getCapacity(bindings, consumer.now());
    return [data.map(({ state }) => state).join(), room_bytes !== null];
  };
  expect(await statesWith(env)).toEqual(["up,up,up,unopened", true]);
  expect(await statesWith({ ...env, DB_2: undefined })).toEqual(["up,up,unbound", false]);
  expect(await statesWith({ ...env, DB_1: env.DB_2 })).toEqual(["up,misbound,up,unopened", false]);
  consumer.takeDown(1);
  expect(await statesWith(env)).toEqual(["up,down,up,unopened", false]);
});
