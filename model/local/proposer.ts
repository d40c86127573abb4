// Searches on the user's own variables. They only propose: the judge checks, and proofs are left to the engine.
import type { Budget, Steps } from "../../core/budget.ts";
import type { Codes, Judge } from "../answers/judge.ts";
import type { Node } from "../expression/node.ts";
import type { Measure } from "../spec/criteria.ts";
import type { Spec } from "../spec/spec.ts";

/** What a proposer works on, and where it hands in its results. */
export interface Commission {
  readonly spec: Spec;
  readonly judge: Judge;
  /** The criteria, most important first. Their `within` is already in `conditions`. */
  readonly measures: readonly Measure[];
  /** What must hold beside the model's rules. */
  readonly conditions: readonly Node[];
  readonly budget: Budget;
  /** The best solution that any method has found. It is another object after each improvement. */
  readonly best: Codes | null;
  /** `best` is proved optimal on this many leading criteria. */
  readonly proven: number;
  /** By variable: the code to start from, or NaN. Null if the query has no `from`. */
  readonly from: Codes | null;
  /**
   * Hands in what seems to be a solution that beats `best`. This only copies it: the last one of a turn is checked
   * when the turn ends, or a limit stops it.
   */
  propose(codes: Codes): void;
}

export interface Proposer {
  /**
   * Works until the budget has seen about `until` units of work, and yields whenever it asks for a pause. A share
   * means what it says only if a unit takes as long as the engine's do: some 7 ns. One that spends nothing has no more turns.
   */
  advance(until: number): Steps<void>;
}

/** Null where the proposer does not apply. It is called at the proposer's first turn, and pays from the budget. */
export type MakeProposer = (commission: Commission) => Proposer | null;
