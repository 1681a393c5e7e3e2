import { databasesWhere, keyOf, MERCHANT, order, startConsumer } from "../consumer.fixture.ts";

export async function startSeveral(count = 3, settings = {}) {
  const consumer = await startConsumer(settings);
  await consumer.grow(count);

  /** Delivers an order, which goes to `database` unless it or its checkout has a place already. */
  consumer.deliverTo = async (database, more = {}, envelope = {}) => {
    await consumer.fillOnly(database);
    return consumer.deliver(order(more), envelope);
  };
  consumer.registerIn = async (database, input) => {
    await consumer.fillOnly(database);
    return consumer.run("register", { merchant: MERCHANT, ...input });
  };
  /** Fails every call to one database, until the function that it gives is called. */
  consumer.takeDown = (database, text = "D1_ERROR: Network connection lost.") => {
    const usual = consumer.around;
    consumer.around = (call, proceed) =>
      call.database === database ? Promise.reject(new Error(text)) : usual(call, proceed);
    return () => {
      consumer.around = usual;
    };
  };
  return consumer;
}

export const databasesOfOrder = (id, merchant = MERCHANT) =>
  databasesWhere("SELECT 1 FROM orders WHERE key = ?", keyOf(id, merchant));
