// Orders never move, so a deployment can gain databases and never lose one.
import { databaseNameOf, MAX_DATABASES } from "@waybill/contracts";
import { InvalidArgumentError } from "commander";
import { CliError } from "../errors.ts";
import type { Survey } from "./survey.ts";

export function parseDatabaseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_DATABASES) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_DATABASES}.`);
}

/**
 * The names of the databases that the Workers are to have: as many as asked, or else as many as there are. One that has
 * been migrated counts even before it is open, since the cron may open it at any moment.
 *
 * @throws {CliError} if that would leave out a database that may have orders, put an empty one in its place, or take
 * over one that belongs to something else.
 */
export function planDatabases(
  { databases, open, unopened }: Survey,
  main: string,
  asked: number | undefined,
): string[] {
  const namesFor = (count: number): string[] =>
    Array.from({ length: count }, (_, number) => databaseNameOf(main, number));
  const exists = (name: string): boolean => databases.some((database) => database.name === name);
  const present = Math.max(open, namesFor(MAX_DATABASES).findLastIndex((name) => unopened[name] === "own") + 1, 1);

  const needed = namesFor(present > 1 ? Math.max(open, 1) : 0);
  const lost = needed.filter((name) => !exists(name));
  if (lost.length > 0) {
    throw new CliError(
      "database_missing",
      `This deployment has several databases, and the account lacks ${lost.join(", ")}. Nothing was changed: an empty ` +
        "one would hide the loss of its orders. Restore a backup into another copy, made with --name.",
    );
  }
  if (asked !== undefined && asked < present) {
    throw new CliError(
      "too_few_databases",
      `--databases ${asked} is too low, so nothing was changed. This deployment has ${present}, up to ` +
        `${databaseNameOf(main, present - 1)}, and its orders never move.`,
    );
  }
  const names = namesFor(asked ?? present);
  const foreign = names.filter((name) => unopened[name] === "foreign");
  if (foreign.length > 0) {
    throw new CliError(
      "database_taken",
      `This deployment needs the name of ${foreign.join(", ")}, which holds data that is not its own. Nothing was ` +
        "changed. Move that data elsewhere and delete the database, or make another copy with --name.",
    );
  }
  return names;
}
