/**
 * A deviation that did not stop a delivery. `content` is written so that an operator can forward it to the merchant.
 */
export interface Warning {
  code: string;
  content: string;
}
