// Successors that make one loop, and the amounts that are carried along it, such as times and loads.
import { NONE } from "../../core/domains/trail.ts";
import { elementOf } from "../expression/element.ts";
import type { Node } from "../expression/node.ts";
import type { Spec } from "../spec/spec.ts";
import type { Graph } from "./graph.ts";
import type { Space } from "./space.ts";

/** What an arc demands of a variable: to equal an amount, or with a sign to be at least or at most that. */
interface Link {
  readonly variable: number;
  readonly sign: number;
  readonly amount: Node;
}

/** A variable that takes the value that the arc into its item demands, as far as its domain allows. */
interface Follower {
  readonly variable: number;
  readonly sign: number;
  /** The input that says how far short of the demand it falls. */
  shortfall: number;
}

/** One loop. Its moves keep it one, and its followers keep the rules that link them, so neither is in the graph. */
export class Route {
  /** By item: the variable that says which comes next. */
  readonly variables: readonly number[];
  /** Whether an item that follows itself is left out. */
  readonly maySkip: boolean;
  /** By item: its followers. */
  readonly followers: Follower[][];
  /** The items of the loop in order, and by item its place there, or `NONE`. */
  readonly order: number[] = [];
  readonly places: Int32Array;
  /** By item and code: the item that it names, or `NONE`. And by item and item: the code, or NaN. */
  readonly heads: readonly Int32Array[];
  readonly codes: readonly Float64Array[];
  /** By variable that links read, the successors among them: the tails of those links. */
  readonly sources = new Map<number, Set<number>>();
  readonly #space: Space;
  /** By variable among the successors: its item. */
  readonly #items: ReadonlyMap<number, number>;
  /** At `tail * size + head`. */
  readonly #links: Link[][] = [];
  /** By follower's variable: its item. */
  readonly #owners = new Map<number, number>();

  constructor(space: Space, variables: readonly number[], heads: readonly Int32Array[], maySkip: boolean) {
    this.#space = space;
    this.variables = variables;
    this.heads = heads;
    this.maySkip = maySkip;
    this.#items = new Map(variables.map((variable, item) => [variable, item]));
    this.followers = variables.map(() => []);
    this.places = new Int32Array(variables.length);
    this.codes = heads.map((own) => {
      const codes = new Float64Array(variables.length).fill(NaN);
      own.forEach((head, code) => codes[head] = code);
      return codes;
    });
  }

  /** The route that a rule asks for, or may ask for: a circuit, or a family of successors that all differ. */
  static of({ op, args }: Node, space: Space, { variables: { families } }: Spec): Route | null {
    if (args.length < 4 || (op !== "circuit" && op !== "subcircuit" && op !== "allDifferent")) return null;
    const variables = args.map((arg) => space.soleVariable(arg));
    if (variables.some((variable) => variable === NONE || space.isTied[variable])) return null;
    const keys = [...families.values()].find(({ first, size }) =>
      first === variables[0] && size === args.length
    )
      ?.indexes[0].keys;
    if (
      op === "allDifferent" &&
      !(keys && args.every((arg, i) => arg.op === "slot" && variables[i] === variables[0] + i))
    ) {
      return null;
    }
    const heads = args.map((arg, item) => {
      const values = space.domains[variables[item]].values!;
      return Int32Array.from(values, (value, code) => {
        space.codes[variables[item]] = code;
        const head = op === "allDifferent" ? keys!.positionOf(value) : space.valueOf(arg);
        return head! >= 0 ? head! : NONE;
      });
    });
    return new Route(space, variables, heads, op === "subcircuit");
  }

  get hasLinks(): boolean {
    return this.#owners.size > 0;
  }

  /** The item of a successor or of a follower. */
  itemOf(variable: number): number {
    return this.#items.get(variable) ?? this.#owners.get(variable)!;
  }

  next(item: number): number {
    return this.heads[item][this.#space.codes[this.variables[item]]];
  }

  /** Takes over a rule if it links the ends of some arcs. `placeOf` gives a variable's place in its family. */
  link(rule: Node, placeOf: (variable: number) => number): boolean {
    const found: [tail: number, head: number, Link][] = [];
    if (!this.#readLinks(rule, NONE, null, placeOf, found) || found.length === 0) return false;
    if (found.some(([, head, { variable }]) => (this.#owners.get(variable) ?? head) !== head)) return false;
    for (const [tail, head, link] of found) {
      const { variable, sign } = link;
      if (!this.#owners.has(variable)) this.followers[head].push({ variable, sign, shortfall: NONE });
      this.#owners.set(variable, head);
      for (const source of link.amount.slots!) {
        this.sources.set(source, (this.sources.get(source) ?? new Set<number>()).add(tail));
      }
      (this.#links[tail * this.variables.length + head] ??= []).push(link);
    }
    return true;
  }

  /** Reads a condition that applies where the successor of `tail` has one of `codes`. False if it is no set of links. */
  #readLinks(
    node: Node,
    tail: number,
    codes: readonly number[] | null,
    placeOf: (variable: number) => number,
    found: [number, number, Link][],
  ): boolean {
    const space = this.#space;
    const { op, args } = node;
    const itemIn = (part: Node): number => this.#items.get(space.soleVariable(part)) ?? NONE;
    const read = (part: Node, item: number, only: readonly number[]): boolean =>
      (tail === NONE || item === tail) &&
      this.#readLinks(part, item, codes ? only.filter((code) => codes.includes(code)) : only, placeOf, found);
    if (op === "and") return args.every((arg) => this.#readLinks(arg, tail, codes, placeOf, found));
    const guard = op === "or"
      ? args.find((arg) => itemIn(arg) !== NONE)
      : itemIn(node) !== NONE
      ? node
      : undefined;
    if (guard) {
      const { variable, usual, codes: exceptions } = space.tabulate(guard);
      const open = usual
        ? exceptions
        : [...space.domains[variable].values!.keys()].filter((code) => !exceptions.includes(code));
      if (guard === node) return !open.some((code) => codes?.includes(code) ?? true);
      const rest = args.filter((arg) => arg !== guard);
      return read(rest.length === 1 ? rest[0] : { ...node, args: rest }, itemIn(guard), open);
    }
    if (op !== "==" && op !== "<=") return false;
    const side = args.findIndex((arg) => elementOf(arg) && itemIn(elementOf(arg)!.index) !== NONE);
    if (side !== NONE) {
      const { index, cases } = elementOf(args[side])!;
      const domain = space.domains[index.slots![0]];
      return index.op === "slot" && cases.every(({ key, item }) => {
        const code = domain.codeOf(key);
        return code === undefined || read({ ...node, args: args.with(side, item) }, itemIn(index), [code]);
      });
    }
    return codes !== null && codes.every((code) => {
      const head = this.heads[tail][code];
      if (head === tail || head === NONE) return true;
      const side = args.findIndex(({ op, datum }) => op === "slot" && placeOf(datum as number) === head);
      const amount = args[1 - side];
      if (side === NONE || !amount.slots?.every((slot) => slot < space.domains.length)) return false;
      const variable = args[side].datum as number;
      if (
        this.#items.has(variable) || Number.isNaN(space.domains[variable].min) ||
        space.domains[variable].steps
      ) return false;
      return found.push([tail, head, { variable, sign: op === "==" ? 0 : 2 * side - 1, amount }]);
    });
  }

  /** Reads the loop from the codes. False if they make none. */
  trace(): boolean {
    const { order, places, variables: { length } } = this;
    let first = 0;
    while (first < length - 1 && this.next(first) === first) first++;
    order.length = 0;
    places.fill(NONE);
    let item = first;
    for (; item !== NONE && places[item] === NONE; item = this.next(item)) {
      places[item] = order.push(item) - 1;
    }
    if (item !== first || order.length === length) return item === first;
    return this.maySkip && places.every((place, other) => place !== NONE || this.next(other) === other);
  }

  /** After a move has changed a variable: brings the followers up to date. */
  follow(variable: number, graph: Graph): void {
    const item = this.#items.get(variable);
    if (item !== undefined) this.#followFrom(item, graph);
    for (const tail of this.sources.get(variable) ?? []) if (tail !== item) this.#followFrom(tail, graph);
  }

  #followFrom(item: number, graph: Graph): void {
    const { length } = this.variables;
    for (let steps = 0, isChanged = true; isChanged && steps < 2 * length; steps++) {
      const head = this.next(item);
      const links = this.#links[item * length + head];
      isChanged = false;
      for (const follower of this.followers[head]) {
        isChanged = this.#update(follower, links, graph) || isChanged;
      }
      item = head;
    }
  }

  #update({ variable, sign, shortfall }: Follower, links: readonly Link[] = [], graph: Graph): boolean {
    const space = this.#space;
    const least = space.numberAt(variable, space.low[variable]);
    const most = space.numberAt(variable, space.high[variable]);
    let [above, below] = [least, most];
    for (const link of links) {
      if (link.variable !== variable) continue;
      const amount = space.valueOf(link.amount);
      if (link.sign >= 0 && amount > above) above = Math.ceil(amount);
      if (link.sign <= 0 && amount < below) below = Math.floor(amount);
      graph.work += 20;
    }
    const value = sign < 0 ? Math.max(below, least) : Math.min(above, most);
    const code = space.low[variable] + value - least;
    const missing = Math.max(0, above - below);
    if (missing !== graph.values[shortfall]) graph.setInput(shortfall, missing);
    if (code === space.codes[variable]) return false;
    graph.assign(variable, code);
    return true;
  }
}
