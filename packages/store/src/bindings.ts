/** The two bindings that hold everything Waybill stores. A Worker's `env` is one of these. */
export interface Storage {
  DB: D1Database;
  OBJECTS: R2Bucket;
}
