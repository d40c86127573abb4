import type { Engine } from "../../core/engine.ts";
import type { Spec } from "../spec/spec.ts";
import { Amounts } from "./amounts.ts";
import { Arithmetic } from "./arithmetic.ts";
import { Comparisons } from "./comparisons.ts";
import { Conditions } from "./conditions.ts";
import { Fractions } from "./fractions.ts";
import { LongSums } from "./long_sums.ts";
import { Slots } from "./slots.ts";
import { Spans } from "./spans.ts";
import { Sums } from "./sums.ts";
import { Tabulator } from "./tabulate.ts";
import { Values } from "./values.ts";

/**
 * The parts that lower expressions to one engine, each of which finds the others here. A query has a layer of its
 * own, which reuses what the model's layer made and is thrown away with the query.
 */
export class Layer {
  readonly spec: Spec;
  readonly engine: Engine;
  // These build engine objects.
  readonly sums: Sums;
  readonly arithmetic: Arithmetic;
  readonly longSums: LongSums;
  readonly tabulator: Tabulator;
  // These read nodes.
  readonly slots: Slots;
  readonly values: Values;
  readonly amounts: Amounts;
  readonly fractions: Fractions;
  readonly comparisons: Comparisons;
  readonly conditions: Conditions;
  readonly spans: Spans;

  constructor(spec: Spec, engine: Engine, parent?: Layer) {
    this.spec = spec;
    this.engine = engine;
    this.sums = new Sums(engine, parent?.sums);
    this.arithmetic = new Arithmetic(engine, this.sums, parent?.arithmetic);
    this.longSums = new LongSums(this);
    this.tabulator = new Tabulator(this, parent?.tabulator);
    this.slots = new Slots(this, parent?.slots);
    this.values = new Values(this, parent?.values);
    this.amounts = new Amounts(this, parent?.amounts);
    this.fractions = new Fractions(this, parent?.fractions);
    this.comparisons = new Comparisons(this);
    this.spans = new Spans(this);
    this.conditions = new Conditions(this, parent?.conditions);
  }
}
