/** A query that was not run, or that SQLite rejected. The message is for the person who wrote it. */
export class QueryRefusal extends Error {
  override readonly name = "QueryRefusal";
}

export const ONLY_READS = "Only one read-only statement can be run: SELECT, WITH … SELECT or VALUES.";
export const NO_RECURSION = "Recursive queries are refused: one that never ended would stop all of Waybill.";
export const NO_SECRETS = "The tables secrets and withheld cannot be read from the console.";

/** Makes a refusal say that it is about a request's second statement. */
export async function aboutCombine<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof QueryRefusal ? new QueryRefusal(`In combine: ${error.message}`) : error;
  }
}
