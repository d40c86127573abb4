import { lowest } from "../../core/bits.ts";
import { impose, type Literal, not, TRUE } from "../../core/domains/literal.ts";
import { CHOSEN } from "../../core/domains/trail.ts";
import type { Engine } from "../../core/engine.ts";
import { Propagator } from "../../core/propagation/propagator.ts";
import { Allowed } from "../../core/propagation/propagators/allowed.ts";
import { Node, productOf } from "./circuit.ts";
import type { Component } from "./components.ts";

/** Counts the components that need no search, and notes which values of the wanted variables their solutions have. */
export class Leaves {
  readonly #engine: Engine;
  readonly #order: Int32Array;
  readonly #wanted: ReadonlySet<number>;
  /** By value: zero, except while a column's live rows are tallied. */
  #rowsWith = new Int32Array(0);

  constructor(engine: Engine, order: Int32Array, wanted: ReadonlySet<number>) {
    this.#engine = engine;
    this.#order = order;
    this.#wanted = wanted;
  }

  /** The one solution of the fixed variables in a stretch of the order. */
  fixed(from: number, to: number): Node {
    const values: number[] = [];
    for (let at = from; at < to && this.#wanted.size > 0; at++) {
      if (this.#engine.store.size[this.#order[at]] === 1) this.#list(this.#order[at], values);
    }
    return new Node(1n, values);
  }

  /** The solutions of a free variable, a lone clause or a lone table; null for any other component. */
  of({ from, to, key, lone }: Component): Node | null {
    if (key === "") {
      const values: number[] = [];
      this.#list(this.#order[from], values);
      return new Node(BigInt(this.#engine.store.span(this.#order[from])), values);
    }
    if (lone instanceof Propagator) {
      return lone instanceof Allowed && lone.guard === TRUE ? this.#table(lone) : null;
    }
    return lone && this.#clause(lone, [...this.#order.subarray(from, to)]);
  }

  /** Pairs a variable, if it is wanted, with each value left to it. */
  #list(variable: number, values: number[]): void {
    const { store, budget } = this.#engine;
    if (!this.#wanted.has(variable)) return;
    budget.spend(20 * store.span(variable));
    for (const value of store.valuesOf(variable)) values.push(variable, value);
  }

  /** All combinations, less those that break it. */
  #clause(clause: readonly Literal[], variables: readonly number[]): Node {
    const engine = this.#engine;
    const { store, budget } = engine;
    const values: number[] = [];
    const spans = new Map<number, number>();
    for (const variable of variables) {
      budget.spend(100);
      this.#list(variable, values);
      spans.set(variable, store.span(variable));
    }
    const all = productOf([...spans.values()].map(BigInt));
    store.push();
    const canBreak = clause.every((literal) => impose(store, not(store, literal), CHOSEN));
    const breaking = canBreak ? productOf(variables.map((variable) => BigInt(store.span(variable)))) : 0n;
    // Each share may be as long as the clause, so equal ones are one number.
    const known = new Map<string, bigint>();
    const shares: bigint[] = [];
    for (let at = 0; at < values.length; at += 2) {
      budget.spend(100);
      const span = spans.get(values[at])!;
      const left = canBreak && store.has(values[at], values[at + 1]) ? store.span(values[at]) : 0;
      const key = `${span} ${left}`;
      if (!known.has(key)) known.set(key, all / BigInt(span) - (left > 0 ? breaking / BigInt(left) : 0n));
      shares.push(known.get(key)!);
    }
    engine.backtrack(store.level - 1);
    return new Node(all - breaking, values, shares);
  }

  /** Its live rows, if each is one solution. */
  #table(table: Allowed): Node | null {
    const { store, budget } = this.#engine;
    const { live, scope, tuples: { cells, arity } } = table;
    const count = table.solutions();
    if (count === null) return null;
    const values: number[] = [];
    const shares: bigint[] = [];
    for (const [column, variable] of scope.entries()) {
      if (store.size[variable] === 1 || !this.#wanted.has(variable)) continue;
      budget.spend(4 * count);
      if (this.#rowsWith.length < store.width[variable]) {
        this.#rowsWith = new Int32Array(store.width[variable]);
      }
      const rowsWith = this.#rowsWith;
      for (let i = 0; i < live.limit; i++) {
        const word = live.order[i];
        for (let rest = store.ints[live.bits + word]; rest !== 0; rest &= rest - 1) {
          rowsWith[cells[(32 * word + lowest(rest)) * arity + column]]++;
        }
      }
      this.#list(variable, values);
      for (let at = 2 * shares.length + 1; at < values.length; at += 2) {
        shares.push(BigInt(rowsWith[values[at]]));
        rowsWith[values[at]] = 0;
      }
    }
    return new Node(BigInt(count), values, shares);
  }
}
