import { NONE } from "../../../core/domains/trail.ts";
import type { ValueSet } from "../../data/domains.ts";
import * as build from "../../expression/build.ts";
import { fromInteger, toInteger } from "../../expression/decimal.ts";
import type { Node } from "../../expression/node.ts";
import { isModest, spansOf } from "../../expression/peak.ts";
import { constantOf } from "../../expression/terms.ts";
import type { Commission } from "../../local/proposer.ts";
import type { Spec } from "../../spec/spec.ts";
import { type Part, roomsOf, unfolded } from "../lags.ts";
import { type Figure, Figures } from "./figures.ts";
import type { Outline, Shape } from "./outline.ts";
import { Timeline } from "./timeline.ts";

/** A least distance to another task's start. If it `leads`, the two are also in this order in every list. */
export interface Arc {
  readonly other: Task;
  readonly gap: Figure;
  leads: boolean;
}

/** Unless it `isOff`, the other task starts at least `gaps[0]` later than this one, or `gaps[1]` earlier. */
export interface Pair {
  readonly other: Task;
  readonly gaps: readonly Figure[];
  readonly isOff: Figure;
  /** Whether it is never off. */
  readonly isPlain: boolean;
}

/** A span that starts at some offset from a task's start. */
export interface Use {
  readonly timeline: Timeline;
  readonly offset: Figure;
  readonly length: Figure;
  readonly amount: Figure;
}

/** A variable that is a time, and all that the rules say of it. */
export class Task {
  /** The tasks that it follows, and those that follow it. */
  readonly arcs: readonly Arc[][] = [[], []];
  readonly pairs: Pair[] = [];
  readonly uses: Use[] = [];
  /** The rules on it alone that are no bounds. */
  readonly rules: Node[] = [];
  /** The choices that its uses and pairs read. */
  readonly choices: Set<number> = new Set();
  /** What it must have in common with another task for their pair to apply, if that is all. */
  room: Node | null = null;
  /** The tasks that lags hold close to it, and itself. Each list has them side by side. */
  convoy: Task[] = [this];

  /** `id` is its place among the tasks. */
  constructor(
    readonly id: number,
    readonly variable: number,
    readonly earliest: number,
    readonly latest: number,
  ) {}
}

/** The most values of a choice that are listed, and tried against its own rules. */
const MOST_CODES = 1000;

/** A model as tasks, which lags and resources hold apart by distances that depend on choices. */
export class Plan {
  readonly spec: Spec;
  readonly figures: Figures;
  readonly places: number;
  /** The last is the origin, which starts at 0 and stands for constants. */
  readonly tasks: Task[] = [];
  readonly byVariable: Map<number, Task> = new Map();
  readonly timelines: Timeline[] = [];
  /** By choice: the codes that its own rules allow. */
  readonly choices: Map<number, number[]> = new Map();
  /** How far each of the other rules is from holding. */
  readonly faults: Figure[] = [];
  /** Longer than any distance between two starts. */
  readonly forever: number;
  /** Whether a rule that is only checked afterwards reads times. */
  hasTimedFaults = false;
  readonly #ownRules = new Map<number, Node[]>();

  constructor({ spec, budget }: Commission, { shapes, times }: Outline) {
    const { domains } = spec.variables;
    const facts = [...times].map((time) => spec.vocabulary.variable(time).facts);
    this.spec = spec;
    this.places = shapes.reduce(
      (most, shape) => Math.max(most, placesOf(spec, shape)),
      facts.reduce((most, { places }) => Math.max(most, places), 0),
    );
    this.figures = new Figures(spec, budget, times, this.places);
    [...times, NONE].forEach((variable, id) => {
      const { min, max } = facts[id] ?? { min: 0, max: 0 };
      const task = new Task(id, variable, toInteger(min, this.places), toInteger(max, this.places));
      this.tasks.push(task);
      this.byVariable.set(variable, task);
    });
    this.forever = 1 + 2 * this.tasks.reduce((most, task) => Math.max(most, task.latest, -task.earliest), 0);
    for (const shape of shapes) if (!this.#addShape(shape)) this.#addRule(shape.node);
    domains.forEach((domain, variable) => times.has(variable) || this.#addChoice(variable, domain));
  }

  /** The code of a task's start, or undefined if its domain lacks that time. */
  codeOf({ variable }: Task, start: number): number | undefined {
    return this.spec.variables.domains[variable].codeOf(fromInteger(start, this.places));
  }

  chooseAll(codes: Float64Array): void {
    for (const variable of this.choices.keys()) this.figures.choose(variable, codes[variable]);
  }

  /** False if the rule has no shape, or one in which a distance or a condition depends on a time. */
  #addShape({ node, starts, apart, lags, unless = apart?.unless ?? [] }: Shape): boolean {
    const { figures, byVariable, spec, forever } = this;
    const all = starts ?? apart?.lags ?? lags ?? [];
    const spans = starts ? spansOf(unfolded(spec, node.args[0])) : [];
    const off = unless.length > 0 ? anyOf(unless) : constantOf(false);
    const inputs = [
      off,
      ...all.map(({ gap }) => gap),
      ...spans.flatMap(({ length, amount }) => [length, amount]),
    ];
    if (starts) inputs.push(node.args[1]);
    if (all.length === 0 || inputs.some((input) => figures.isTimed(input))) return false;
    const [from, to] = [all[0].from, all[0].to].map((variable) => byVariable.get(variable));
    if (!from || !to || (lags && from === to)) return false;
    if (starts) {
      const margin = node.op === "<" ? 1 : 0;
      const isMachine = node.args[1].facts.max - margin <= 1 && node.args[0].facts.places === 0;
      const timeline = new Timeline(figures.add(node.args[1], -1), margin, isMachine);
      this.timelines.push(timeline);
      starts.forEach(({ from, gap }, i) => {
        const task = byVariable.get(from)!;
        const parts = [gap, spans[i].length, spans[i].amount];
        const [offset, length, amount] = parts.map((part) => figures.add(part));
        task.uses.push({ timeline, offset, length, amount });
        for (const part of parts) figures.variablesOf(part).forEach((choice) => task.choices.add(choice));
      });
    } else if (apart) {
      const gaps = all.map(({ gap }) => figures.add(gap, forever));
      const isOff = figures.add(off);
      const isPlain = unless.length === 0;
      from.pairs.push({ other: to, gaps, isOff, isPlain });
      to.pairs.push({ other: from, gaps: gaps.toReversed(), isOff, isPlain });
      roomsOf(apart)?.forEach((room, side) => {
        const task = side === 0 ? from : to;
        task.room = room;
        for (const choice of figures.variablesOf(room)) task.choices.add(choice);
      });
    } else {
      all.forEach(({ gap: written }, way) => {
        const never = constantOf(fromInteger(-forever, this.places));
        const gap = figures.add(unless.length > 0 ? build.choice(off, never, written) : written, forever);
        const [a, b] = way === 0 ? [from, to] : [to, from];
        const leads = unless.length === 0 && written.facts.min >= 0 && (way === 0 || written.facts.max > 0);
        b.arcs[0].push({ other: a, gap, leads });
        a.arcs[1].push({ other: b, gap, leads });
      });
    }
    return true;
  }

  #addRule(node: Node): void {
    const { figures } = this;
    const variables = figures.variablesOf(node);
    const [only] = variables;
    if (variables.length === 1) {
      const task = this.byVariable.get(only);
      if (task) return void task.rules.push(node);
      if (this.spec.variables.domains[only].size <= MOST_CODES) {
        return void this.#ownRules.set(only, [...this.#ownRules.get(only) ?? [], node]);
      }
    }
    this.hasTimedFaults ||= figures.isTimed(node);
    this.faults.push(figures.add(distanceOf(node), 1));
  }

  /** Of a wide range, it takes evenly spaced values. */
  #addChoice(variable: number, domain: ValueSet): void {
    const { figures } = this;
    const count = Math.min(domain.size, MOST_CODES);
    const first = figures.codes[variable];
    const codes = Array.from(
      { length: count },
      (_, i) => first + Math.round(i * (domain.size - 1) / (count - 1 || 1)),
    )
      .filter((code) => figures.allows(variable, code, this.#ownRules.get(variable) ?? []));
    figures.set(variable, first);
    figures.choose(variable, codes[0] ?? first);
    if (codes.length > 1) this.choices.set(variable, codes);
  }
}

function anyOf(parts: readonly Part[]): Node {
  const nodes = parts.map(([node, wanted]) => wanted ? node : build.logical("not", [node]));
  return nodes.length === 1 ? nodes[0] : build.logical("or", nodes);
}

function placesOf(spec: Spec, { node, starts, apart, lags }: Shape): number {
  const peak = starts && unfolded(spec, node.args[0]);
  const nodes = peak ? [...peak.args, node.args[1]] : (apart?.lags ?? lags ?? []).map(({ gap }) => gap);
  return nodes.reduce((most, { facts }) => Math.max(most, facts.isFraction ? 0 : facts.places), 0);
}

/** A number that is 0 where a rule holds, and for `a <= b`, grows with the excess. */
function distanceOf(rule: Node): Node {
  const { op, args } = rule;
  if (op !== "<=" || !args.every((arg) => isModest(arg, 3) && arg.facts.places <= 3)) {
    return build.logical("not", [rule]);
  }
  const excess = build.arithmetic("sum", [args[0], build.arithmetic("negate", [args[1]])]);
  return build.arithmetic("max", [constantOf(0), excess]);
}
