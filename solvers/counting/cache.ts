import type { Store } from "../../core/domains/store.ts";
import type { Node } from "./circuit.ts";
import { countTuning } from "./tuning.ts";

/** What an entry takes besides its key: a slot in the map, a node and a count. */
const ENTRY_BYTES = 200;
/** The character that stands before the four of a number that does not fit in one. */
const ESCAPE = 0xffff;
/** Characters that may be passed in one call. */
const ARGUMENTS = 4096;

const double = new Float64Array(1);
const doubleChars = new Uint16Array(double.buffer);

/** Writes lists of numbers as strings, of which no two are equal unless the lists are. */
export class KeyWriter {
  #text = "";
  #chars: number[] = [];

  write(number: number): void {
    if (number >= 0 && number < ESCAPE) this.#chars.push(number);
    else {
      double[0] = number;
      this.#chars.push(ESCAPE, doubleChars[0], doubleChars[1], doubleChars[2], doubleChars[3]);
    }
    if (this.#chars.length >= ARGUMENTS) this.#flush();
  }

  /** Writes an open variable and its values. */
  domain(store: Store, variable: number): void {
    const width = store.width[variable];
    this.write(variable);
    if (width === 2) return;
    const cells = width === 0 ? store.bounds : store.bits;
    for (let cell = store.first[variable], end = store.end(variable); cell < end; cell++) {
      this.write(cells[cell]);
    }
  }

  clear(): void {
    this.#text = "";
    this.#chars = [];
  }

  /** Ends a list. */
  take(): string {
    if (this.#chars.length > 0) this.#flush();
    const text = this.#text;
    this.#text = "";
    return text;
  }

  #flush(): void {
    this.#text += String.fromCharCode(...this.#chars);
    this.#chars = [];
  }
}

/** The counts of components by their keys, in bounded memory: the oldest go first. */
export class Cache {
  /** In the order of their making. */
  readonly #nodes = new Map<string, Node>();
  #bytes = 0;

  get(key: string): Node | undefined {
    return this.#nodes.get(key);
  }

  set(key: string, node: Node): void {
    this.#nodes.set(key, node);
    this.#bytes += bytesOf(key);
    if (this.#bytes <= countTuning.cacheBytes) return;
    // Many go at once, since a map takes a while to find its oldest entry among those deleted.
    for (const oldest of this.#nodes.keys()) {
      this.#nodes.delete(oldest);
      this.#bytes -= bytesOf(oldest);
      if (this.#bytes <= 0.9 * countTuning.cacheBytes) return;
    }
  }

  clear(): void {
    this.#nodes.clear();
    this.#bytes = 0;
  }
}

function bytesOf(key: string): number {
  return 2 * key.length + ENTRY_BYTES;
}
