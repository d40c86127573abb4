import type { Random } from "../../core/random.ts";
import type { Family } from "../spec/families.ts";
import type { Landscape } from "./landscape.ts";
import type { Move, MoveMaker } from "./move.ts";
import type { Space } from "./space.ts";

/** The most variables that a chain of exchanges takes in. */
const LONGEST_CHAIN = 40;

/** Variables in order, and the place of one among them. */
interface Line {
  readonly members: readonly number[];
  readonly place: number;
}

/**
 * Moves of ordinary variables. Most keep the counts of values along a *line*: a row or a column of a family, a set of
 * variables that must differ, or all those with one domain.
 */
export class Moves {
  readonly makers: readonly MoveMaker[];
  readonly #space: Space;
  readonly #move: Move;
  readonly #random: Random;
  /** By variable. */
  readonly #lines: Line[][];
  /** By variable of a family with several indexes: its line along each. */
  readonly #axes: Line[][];
  readonly #cliques: (readonly number[])[][];
  /** By variable: the families over the same first list as its own, that one first. */
  readonly #kin: (readonly Family[] | undefined)[];
  /** Terms visited since the caller last took the count. */
  work = 0;
  /** Whether the code that a maker is given matters, or was only drawn at random. */
  isAimed = false;

  constructor({ space, cliques }: Landscape, families: readonly Family[], move: Move, random: Random) {
    const variables = [...space.domains.keys()];
    this.#space = space;
    this.#move = move;
    this.#random = random;
    this.#axes = variables.map(() => []);
    this.#cliques = variables.map(() => []);
    this.#kin = variables.map(() => undefined);
    const enter = (members: readonly number[], lines: Line[][]): void =>
      members.forEach((variable, place) => lines[variable].push({ members, place }));
    for (const family of families) {
      const kin = families.filter((other) => other !== family && other.indexes[0] === family.indexes[0]);
      this.#kin.fill([family, ...kin], family.first, family.first + family.size);
      if (family.indexes.length > 1) { for (const line of linesOf(family)) enter(line, this.#axes); }
    }
    this.#lines = this.#axes.map((axes) => [...axes]);
    for (const clique of cliques) {
      if (clique.length > 2) enter(clique, this.#lines);
      for (const variable of clique) this.#cliques[variable].push(clique);
    }
    const loose = variables.filter((variable) =>
      !space.isTied[variable] && this.#lines[variable].length === 0
    );
    const alike = new Map<unknown, number[]>();
    for (const variable of loose) {
      const key = this.#kin[variable]?.[0] ?? space.domains[variable].size;
      if (!alike.has(key)) alike.set(key, []);
      alike.get(key)!.push(variable);
    }
    for (const members of alike.values()) enter(members, this.#lines);
    const makers = [
      this.#set,
      this.#swap,
      this.#eject,
      this.#transfer,
      this.#rotate,
      this.#reverse,
      this.#rank,
    ];
    if (cliques.length > 0) makers.push(this.#chain);
    if (this.#axes.some(({ length }) => length > 0)) {
      makers.push(this.#fillRun, this.#swapRuns, this.#slideRun, this.#rectangle);
    }
    if (this.#kin.some((kin) => kin && kin.length > 1)) makers.push(this.#swapItems);
    this.makers = makers.map((maker) => maker.bind(this));
  }

  #pick<T>(items: readonly T[]): T {
    return items[this.#random.below(items.length)];
  }

  /** Gives a variable the value that another has, or would have with `code`. */
  #copy(to: number, from: number, code = this.#space.codes[from]): void {
    const { domains } = this.#space;
    this.#move.add(
      to,
      domains[to] === domains[from] ? code : domains[to].codeOf(domains[from].valueAt(code)) ?? NaN,
    );
  }

  #exchange(a: number, b: number): void {
    if (this.#space.codes[a] === this.#space.codes[b] && this.#space.domains[a] === this.#space.domains[b]) {
      return;
    }
    this.#copy(a, b);
    this.#copy(b, a);
  }

  /** The place of a member that has a code, or else of any member. */
  #holder({ members }: Line, code: number): number {
    const { codes } = this.#space;
    let place = this.#random.below(members.length);
    for (
      let left = this.isAimed || members.length < 50 ? Math.min(members.length, 1000) : 0;
      left > 0 && codes[members[place]] !== code;
      left--
    ) {
      place = place === 0 ? members.length - 1 : place - 1;
      this.work += 0.25;
    }
    return place;
  }

  /** A length from 1, seldom long. */
  #length(mean: number): number {
    return Math.ceil(-mean * Math.log(this.#random.next()));
  }

  #set(variable: number, code: number): void {
    this.#move.add(variable, code);
  }

  #swap(variable: number, code: number): void {
    const line = this.#pick(this.#lines[variable]);
    this.#exchange(variable, line.members[this.#holder(line, code)]);
  }

  /** Takes the place of one that goes anywhere, or of two that go to the variable's own. */
  #eject(variable: number, code: number): void {
    const line = this.#pick(this.#lines[variable]);
    const first = line.members[this.#holder(line, code)];
    code = this.#space.codes[first];
    this.isAimed = true;
    const second = this.#random.next() < 0.5 ? first : line.members[this.#holder(line, code)];
    if (first === variable || second === variable) return;
    this.#set(variable, code);
    if (first === second) return this.#set(first, this.#space.draw(first, this.#random));
    this.#copy(first, variable);
    this.#copy(second, variable);
  }

  /** Changes another by as much the other way, which keeps their sum. */
  #transfer(variable: number, code: number): void {
    const { codes, domains } = this.#space;
    const other = this.#pick(this.#pick(this.#lines[variable]).members);
    if (other === variable || !domains[variable].isRange) return;
    this.#set(variable, code);
    this.#set(other, codes[other] + codes[variable] - code);
  }

  /** Brings a value to the variable's place in a sequence, and moves those between along. */
  #rotate(variable: number, code: number): void {
    const line = this.#pick(this.#lines[variable]);
    const { members, place } = line;
    const from = this.#holder(line, code);
    if (Math.abs(from - place) > LONGEST_CHAIN) return;
    const step = Math.sign(from - place);
    this.#copy(variable, members[from]);
    for (let at = place; at !== from; at += step) this.#copy(members[at + step], members[at]);
  }

  #reverse(variable: number, code: number): void {
    const line = this.#pick(this.#lines[variable]);
    const from = this.#holder(line, code);
    let [first, last] = [Math.min(from, line.place), Math.max(from, line.place)];
    if (last - first > 3 * LONGEST_CHAIN) return;
    for (; first < last; first++, last--) this.#exchange(line.members[first], line.members[last]);
  }

  /** Where values are ranks: takes one, and moves the ranks between along. */
  #rank(variable: number, code: number): void {
    const { codes } = this.#space;
    const old = codes[variable];
    if (Math.abs(code - old) > LONGEST_CHAIN || this.#cliques[variable].length === 0) return;
    const members = this.#pick(this.#cliques[variable]);
    for (const other of members) {
      const isBetween = (codes[other] - old) * (codes[other] - code) <= 0;
      if (isBetween) this.#set(other, other === variable ? code : codes[other] + Math.sign(old - code));
    }
    this.work += members.length;
  }

  /** Exchanges two values among all the variables that would otherwise clash (a Kempe chain). */
  #chain(variable: number, code: number): void {
    const { codes } = this.#space;
    const move = this.#move;
    const both = codes[variable] + code;
    this.#set(variable, code);
    for (let i = 0; i < move.size; i++) {
      if (move.size > LONGEST_CHAIN) return void (move.size = 0);
      const wanted = move.codes[i];
      for (const clique of this.#cliques[move.variables[i]]) {
        this.work += clique.length / 4;
        for (const other of clique) {
          if (codes[other] === wanted && move.variables.lastIndexOf(other, move.size - 1) < 0) {
            this.#set(other, both - wanted);
          }
        }
      }
    }
  }

  /** The first place of a run of some length along a line, which takes in the line's own place. */
  #runStart({ members, place }: Line, length: number): number {
    return Math.max(0, Math.min(place - this.#random.below(length), members.length - length));
  }

  #fillRun(variable: number, code: number): void {
    const line = this.#axes[variable].at(-1);
    if (!line) return;
    const length = Math.min(line.members.length, 1 + this.#length(1));
    for (let at = this.#runStart(line, length), end = at + length; at < end; at++) {
      this.#set(line.members[at], code);
    }
  }

  /** Exchanges a run between two rows, which keeps the counts of every column. */
  #swapRuns(variable: number, code: number): void {
    const axes = this.#axes[variable];
    if (axes.length === 0) return;
    const along = this.#random.next() < 0.8 ? axes.length - 1 : this.#random.below(axes.length);
    const [line, across] = [
      axes[along],
      axes[(along + 1 + this.#random.below(axes.length - 1)) % axes.length],
    ];
    const offset = across.members[this.#holder(across, code)] - variable;
    const length = Math.min(line.members.length, 1 + this.#length(4));
    for (let at = this.#runStart(line, length), end = at + length; at < end; at++) {
      this.#exchange(line.members[at], line.members[at] + offset);
    }
  }

  /** Exchanges two runs of one row. */
  #slideRun(variable: number, code: number): void {
    const line = this.#axes[variable].at(-1);
    if (!line) return;
    const { members } = line;
    const distance = this.#holder(line, code) - line.place;
    const length = Math.min(Math.abs(distance), 1 + this.#length(1.5));
    for (let at = this.#runStart(line, length), end = at + length; at < end; at++) {
      if (members[at + distance] !== undefined) this.#exchange(members[at], members[at + distance]);
    }
  }

  /** Exchanges two rows in two columns, so that the counts of rows and of columns all stay. */
  #rectangle(variable: number, code: number): void {
    const { codes } = this.#space;
    const axes = this.#axes[variable];
    if (axes.length === 0) return;
    const [across, { members }] = [axes[this.#random.below(axes.length - 1)], axes.at(-1)!];
    const offset = across.members[this.#holder(across, code)] - variable;
    const first = this.#random.below(members.length);
    this.work += members.length / 2;
    for (let i = 0; i < members.length; i++) {
      const other = members[(first + i) % members.length];
      if (codes[other] !== codes[variable + offset] || codes[other + offset] !== codes[variable]) continue;
      this.#exchange(variable, variable + offset);
      return this.#exchange(other, other + offset);
    }
  }

  /** Two items exchange all that is decided about them, such as a time and a room. */
  #swapItems(variable: number, code: number): void {
    const kin = this.#kin[variable];
    if (!kin) return;
    const line = this.#axes[variable][0] ?? this.#pick(this.#lines[variable]);
    const items = kin[0].indexes[0].size;
    const [own, other] = [variable, line.members[this.#holder(line, code)]].map((member) =>
      Math.floor((member - kin[0].first) * items / kin[0].size)
    );
    for (const { first, size } of other >= 0 && other < items ? kin : []) {
      const width = size / items;
      for (let i = 0; i < width; i++) this.#exchange(first + own * width + i, first + other * width + i);
    }
  }
}

/** A family's lines along its first index, then those along its second, and so on. */
function linesOf({ first, size, indexes }: Family): number[][] {
  const lines: number[][] = [];
  let stride = size;
  for (const { size: length } of indexes) {
    stride /= length;
    for (let start = 0; start < size; start++) {
      if (Math.floor(start / stride) % length === 0) {
        lines.push(Array.from({ length }, (_, i) => first + start + i * stride));
      }
    }
  }
  return lines;
}
