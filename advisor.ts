/**
 * What an application needs between a `Problem` and a screen: the state of each field, reasons as sentences,
 * solutions as your own records, and a worker to run it all in.
 *
 * @module
 */
export { advisor } from "./advisor/advice.ts";
export type { Checked, Choices, Name, Records } from "./advisor/inference.ts";
export type {
  Advisor,
  Answer,
  Connection,
  Field,
  Fields,
  Inquiry,
  Listed,
  Settled,
  View,
} from "./advisor/types.ts";
export { connect } from "./advisor/worker/connect.ts";
export { LimitError } from "./core/budget.ts";
export { ModelError } from "./model/errors.ts";
