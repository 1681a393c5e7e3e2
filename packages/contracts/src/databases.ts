/** An account holds 1 TB, which is this many full databases. */
export const MAX_DATABASES = 100;

/** The main database is number 0, and is bound as `DB`. The others are bound as `DB_1`, `DB_2` and so on. */
export const bindingOf = (database: number): string => (database === 0 ? "DB" : `DB_${database}`);

/** No copy's name has an underscore, so this cannot be the name of another copy's main database. */
export const databaseNameOf = (main: string, database: number): string =>
  database === 0 ? main : `${main}_${database}`;
