import * as z from "zod";
import { MAX_DATABASES } from "./databases.ts";

/** One value in D1. A blob is given as hex. */
export const SavedCell = z.union([z.string(), z.number(), z.null(), z.strictObject({ hex: z.hex() })]);
export type SavedCell = z.infer<typeof SavedCell>;

/** The primary key of the row at which a page ended. */
export const Place = z.array(SavedCell).min(1).max(8);
export type Place = z.infer<typeof Place>;

export const TableRows = z
  .strictObject({ table: z.string(), columns: z.array(z.string()).min(1), rows: z.array(z.array(SavedCell)) })
  .refine(({ columns, rows }) => rows.every((row) => row.length === columns.length), "A row needs every column");
export type TableRows = z.infer<typeof TableRows>;

const DatabaseNumber = z
  .int()
  .min(0)
  .max(MAX_DATABASES - 1);

export const BackupOptions = z.strictObject({ erasures_only: z.boolean().default(false) });

/** What a restore has to know about a backup before it takes any of it. */
export const BackupHeader = z.object({
  id: z.string().regex(/^bak_[0-9a-f]{32}$/),
  started_at: z.iso.datetime(),
  erasures_only: z.boolean(),
  migrations: z.array(z.string()),
  /** A known text, sealed under the encryption key. Null if nothing else is. */
  key_check: z.string().nullable(),
  /** How many it holds: one, unless given. */
  databases: z.int().min(1).max(MAX_DATABASES).optional(),
});
export type BackupHeader = z.infer<typeof BackupHeader>;

/** A backup is void if any of these changes while it is taken. */
export interface BackupSource {
  migrations: string[];
  restored: string | null;
  databases: number;
}

export const BackupPart = z.strictObject({
  /** A table, or a prefix in R2. */
  part: z.string(),
  after: Place.nullable().default(null),
  database: DatabaseNumber.default(0),
  /** Set for a table's second reading, which is for what has come into it since this time. */
  since: z.int().optional(),
});
export type BackupPart = z.infer<typeof BackupPart>;

export type BackupPlan = BackupHeader &
  BackupSource & {
    /** To be read in this order. */
    parts: BackupPart[];
  };

export const PageRequest = BackupPart.extend(BackupOptions.shape);
export type PageRequest = z.infer<typeof PageRequest>;

export interface BackupPage {
  tables: TableRows[];
  /** The keys in R2 that the rows point to. */
  objects: string[];
  /** Those that belong in the backup if they exist. */
  optional_objects: string[];
  next: Place | null;
}

export const RestoreRequest = z.strictObject({
  backup: BackupHeader,
  /** How many pages and objects will be sent. */
  records: z.int().min(0),
  replace: z.boolean().default(false),
  erasures_only: z.boolean().default(false),
  without_key: z.boolean().default(false),
  pause: z.boolean().default(false),
});
export type RestoreRequest = z.infer<typeof RestoreRequest>;

/** One line of a backup's records. */
export const BackupRecord = z.union([
  z.strictObject({ database: DatabaseNumber.default(0), tables: z.array(TableRows) }),
  z.strictObject({ object: z.string().min(1).max(1024), base64: z.string() }),
]);
export type BackupRecord = z.infer<typeof BackupRecord>;

export type RestoreRecord = { database: number; tables: TableRows[] } | { object: string; bytes: Uint8Array };

export interface RestoreProgress {
  /** The ids of later changes end in it. */
  id: string;
  stage: "clearing" | "loading" | "mending" | "opening" | "done";
  /** The number of records that have been taken, which is also the index of the next. */
  loaded: number;
  /** Orders that were there, and that a tombstone has taken away again. */
  erased: number;
  /** Deliveries that arrived while the backup was taken, and are applied again. */
  replayed: number;
  /** Orders that had been placed a second time, after Time Travel took their entries out of the directory. */
  merged: number;
  /** Orders whose snapshot was gone from R2, and that took a later one. */
  advanced: number;
  /** Orders with no snapshot left in R2, and the keys of the first hundred. */
  stranded: number;
  stranded_keys: string[];
}

export interface BackupCommands {
  sealKeyCheck(): Promise<string | null>;
  /** Takes up an unfinished restore of the same backup. */
  beginRestore(request: RestoreRequest): Promise<RestoreProgress>;
  /** A record that has been taken before is ignored. */
  loadRecord(id: string, index: number, record: RestoreRecord): Promise<RestoreProgress>;
  /** Does a few seconds of clearing, mending or opening. */
  advanceRestore(id: string): Promise<RestoreProgress>;
}
