// The variables and arrays of XCSP3, and the compact lists such as `x[][2..4]` that refer to them.
import { show } from "../../model/input/messages.ts";
import type { Range } from "../../model/types.ts";
import type { Builder } from "./builder.ts";
import { parseInteger, parseInterval, refuse, SYMBOL, type Values, widthOf, words } from "./domains.ts";
import type { Element } from "../xml.ts";

/** An array. Cells are numbered with the last index running fastest; one without a domain is undefined. */
interface Grid {
  readonly id: string;
  readonly sizes: readonly number[];
  readonly cells: (Values | undefined)[];
}

/** What a compact list selects: the names of its cells, `undefined` for undefined ones, and its extent. */
export interface Selection {
  readonly names: readonly (string | undefined)[];
  /** The number of indexes taken in each dimension that is not fixed to one index. */
  readonly shape: readonly number[];
}

const REFERENCE = /^([^[\]()]+)((?:\[[^[\]]*\])+)$/;

function cellName({ id, sizes }: Grid, cell: number): string {
  let indexes = "";
  for (let d = sizes.length - 1; d >= 0; cell = Math.floor(cell / sizes[d--])) {
    indexes = `[${cell % sizes[d]}]${indexes}`;
  }
  return id + indexes;
}

/** The arrays of an instance. Reading them declares every variable to the builder. */
export class Declarations {
  readonly #builder: Builder;
  readonly #grids = new Map<string, Grid>();
  readonly #mentioned = new Set<string>();

  constructor(variables: Element, builder: Builder) {
    this.#builder = builder;
    for (const element of variables.children()) element.locate(() => this.#declare(element));
  }

  #declare(element: Element): void {
    if (element.tag !== "var" && element.tag !== "array") {
      refuse(`<${element.tag}> in <variables> is not supported`);
    }
    const id = element.requiredAttribute("id");
    if (!SYMBOL.test(id)) refuse(`The id ${show(id)} is not an identifier`);
    if (this.#grids.has(id) || this.#builder.find(id)?.variable) {
      refuse(`The id ${show(id)} is declared twice`);
    }
    const symbolic = element.choice("type", ["integer", "symbolic"]) === "symbolic";
    if (element.tag === "var") {
      this.#builder.declare(id, this.#domain(element, symbolic));
      return;
    }

    const size = element.requiredAttribute("size").replace(/\s/g, "");
    if (!/^(?:\[\d+\])+$/.test(size)) refuse(`Expected a size such as "[3][4]", found ${show(size)}`);
    const sizes = size.slice(1, -1).split("][").map(parseInteger);
    if (sizes.includes(0)) refuse(`The array ${show(id)} has no cells`);
    const length = sizes.reduce((product, n) => product * n, 1);
    this.#builder.reserveVariables(length);
    this.#builder.reserveText(length * (id.length + size.length));
    const grid: Grid = { id, sizes, cells: new Array(length).fill(undefined) };
    this.#fill(grid, element, symbolic);
    this.#grids.set(id, grid);
    grid.cells.forEach((values, cell) => values && this.#builder.declare(cellName(grid, cell), values));
  }

  /** The domain that an element lists, or borrows with `as`. */
  #domain(element: Element, symbolic: boolean): Values {
    const alias = element.attribute("as");
    if (alias === undefined) return this.#builder.domain(element.text(), symbolic);
    const cells = this.#grids.get(alias)?.cells ?? [this.#builder.find(alias)?.variable?.values];
    if (cells[0] && cells.every((values) => values === cells[0])) return cells[0];
    return refuse(`as=${show(alias)} names no earlier variable or array with a single domain`);
  }

  #fill(grid: Grid, element: Element, symbolic: boolean): void {
    const original = this.#grids.get(element.attribute("as") ?? "");
    if (original?.sizes.join() === grid.sizes.join()) {
      original.cells.forEach((values, cell) => grid.cells[cell] = values);
      return;
    }
    const parts = element.children("domain");
    if (parts.length === 0) grid.cells.fill(this.#domain(element, symbolic));
    let others: Values | undefined;
    for (const part of parts) {
      part.locate(() => {
        const values = this.#builder.domain(part.text(), symbolic);
        for (const word of words(part.requiredAttribute("for"))) {
          if (word !== "others") this.#assign(grid, word, values);
          else others = others ? refuse('Two domains are for "others"') : values;
        }
      });
    }
    if (others) grid.cells.forEach((values, cell) => grid.cells[cell] = values ?? others);
  }

  #assign(grid: Grid, word: string, values: Values): void {
    if (REFERENCE.exec(word)?.[1] !== grid.id) {
      refuse(`${show(word)} is no part of the array ${show(grid.id)}`);
    }
    for (const cell of this.#cells(grid, word).cells) {
      if (grid.cells[cell]) refuse(`${show(cellName(grid, cell))} is given two domains`);
      grid.cells[cell] = values;
    }
  }

  #cells(grid: Grid, word: string): { cells: number[]; shape: number[] } {
    const indexes = word.slice(grid.id.length + 1, -1).split("][");
    const misfit = () => refuse(`${show(word)} is outside the array ${grid.id}[${grid.sizes.join("][")}]`);
    if (indexes.length !== grid.sizes.length) misfit();
    let cells = [0];
    const shape: number[] = [];
    grid.sizes.forEach((size, d) => {
      const range: Range = indexes[d] ? parseInterval(indexes[d]) : { min: 0, max: size - 1 };
      if (range.min < 0 || range.max >= size) misfit();
      if (!/^\d+$/.test(indexes[d])) shape.push(widthOf(range));
      this.#builder.reserve(cells.length * (widthOf(range) - 1));
      const next: number[] = [];
      for (const cell of cells) for (let i = range.min; i <= range.max; i++) next.push(cell * size + i);
      cells = next;
    });
    return { cells, shape };
  }

  /** Notes that a constraint or an objective refers to this variable. */
  mention(name: string): void {
    this.#mentioned.add(name);
  }

  /**
   * Withdraws the unmentioned cells of each array that is partly in use. Arrays are rectangular and problems
   * are not (the black squares of a crossword), and XCSP3's own tools count no such filler as a variable.
   */
  dropFiller(): void {
    for (const grid of this.#grids.values()) {
      const filler = grid.cells.map((_, cell) => cellName(grid, cell)).filter((name) =>
        !this.#mentioned.has(name)
      );
      if (filler.length < grid.cells.length) filler.forEach((name) => this.#builder.withdraw(name));
    }
  }

  /** The cells that a word selects, or `undefined` if it does not refer to an array. */
  select(word: string): Selection | undefined {
    const grid = this.#grids.get(REFERENCE.exec(word)?.[1] ?? "");
    if (!grid) return undefined;
    const { cells, shape } = this.#cells(grid, word);
    this.#builder.reserveText(cells.length * word.length);
    const names = cells.map((cell) => grid.cells[cell] && cellName(grid, cell));
    if (shape.length === 0 && !names[0]) refuse(`${show(word)} is undefined: its array gives it no domain`);
    return { names, shape };
  }
}
