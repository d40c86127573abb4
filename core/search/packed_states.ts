import { lowest, popcount } from "../bits.ts";
import { NONE } from "../domains/trail.ts";
import { MOST_PACKED } from "./dense_part.ts";
import { type PackedMatrix, SET_WORDS } from "./packed_matrix.ts";

// The inner loops keep to one array, `memory`, since each further array costs two registers. They avoid branches,
// since whether a revision removes anything cannot be predicted; `| 0` spares a check for overflow.
// The array begins with the words of the state being propagated. Then:

/** The same words, as they were before the last round of revisions. */
const BEFORE = MOST_PACKED;
/** Pairs of a word that the round changed and the bits it lost. */
const CHANGES = BEFORE + MOST_PACKED;
/** The records of the members to revise from, or to choose from. */
const QUEUE = CHANGES + 2 * MOST_PACKED + 2;
/** The set of members with several values. */
const OPEN = QUEUE + MOST_PACKED + 1;
/** A record for each member. */
const RECORDS = OPEN + SET_WORDS;
/** A record's slots are the matrix's numbers for the member. */
const WORD = 0;
const SHIFT = 1;
const FIELD = 2;
const FIRST_ROW = 3;
const REACH = 4;
const ADJACENT = 5;
const RECORD = 16;
/** At `32 * word + bit`: the record of its member. */
const OWNERS = RECORDS + RECORD * MOST_PACKED;

/** By size: what a member's score is multiplied by. */
const SIZE_FACTOR = Float64Array.from({ length: 33 }, (_, size) => 16 / (size - 0.5));
/** Weights stop here, which keeps a score within 24 bits. */
const HEAVIEST = 64;

/** A packed state for each depth of a search, with propagation and the choice of a member to branch on. */
export class PackedStates {
  /** Pairs of words revised since the search last took the count. */
  revisions = 0;
  readonly #memory: Int32Array;
  /** The state being propagated and the matrix's rows, two words at a time. V8 compiles these to plain integers. */
  readonly #pairs: BigInt64Array;
  readonly #rows: BigInt64Array;
  /** At `depth * words + word`. */
  readonly #states: Int32Array;
  readonly #words: number;
  /** By member: more for tighter constraints, and then growing as the fourth root of the failures it takes part in. */
  readonly #weights: Float64Array;

  constructor(matrix: PackedMatrix) {
    const { variables: { length: members }, words, word, shift, field, firstRow, reach } = matrix;
    const size = OWNERS + 32 * words;
    const memory = new Int32Array(size + (members + 1) * words);
    for (let x = 0; x < members; x++) {
      const record = recordOf(x);
      const owners = OWNERS + 32 * word[x] + shift[x];
      memory.set([word[x], shift[x], field[x], firstRow[x], reach[x]], record);
      memory.set(matrix.adjacent.subarray(SET_WORDS * x, SET_WORDS * (x + 1)), record + ADJACENT);
      memory.fill(record, owners, owners + popcount(field[x]));
    }
    const loosest = Math.min(...matrix.tightness);
    this.#memory = memory;
    this.#pairs = new BigInt64Array(memory.buffer, 0, words / 2);
    this.#rows = new BigInt64Array(matrix.rows.buffer);
    this.#states = memory.subarray(size);
    this.#words = words;
    this.#weights = matrix.tightness.map((own) => Math.min(HEAVIEST, (own / loosest) ** 3));
  }

  domain(depth: number, member: number): number {
    const memory = this.#memory;
    const x = recordOf(member);
    return (this.#states[depth * this.#words + memory[x + WORD]] & memory[x + FIELD]) >>> memory[x + SHIFT] |
      0;
  }

  /** Sets a domain at depth 0, and draws no consequences. */
  reset(member: number, domain: number): void {
    const memory = this.#memory;
    const x = recordOf(member);
    this.#states[memory[x + WORD]] &= ~memory[x + FIELD];
    this.#states[memory[x + WORD]] |= domain << memory[x + SHIFT];
  }

  /** The open member with the most open neighbours and failures for its size, or `NONE`. */
  pick(depth: number): number {
    const memory = this.#memory;
    const states = this.#states;
    const weights = this.#weights;
    const members = weights.length;
    const state = Math.imul(depth, this.#words);
    let end = QUEUE;
    for (let base = 0; base < members; base += 32) {
      let open = 0;
      for (let member = Math.min(members, base + 32) - 1; member >= base; member--) {
        const x = recordOf(member);
        const domain = states[state + memory[x + WORD | 0] | 0] & memory[x + FIELD | 0];
        const isOpen = oneIfAny(domain & (domain - 1));
        memory[end] = x;
        end = end + isOpen | 0;
        open |= isOpen << member;
      }
      memory[OPEN + (base >> 5)] = open;
    }
    if (end === QUEUE) return NONE;
    // The negated score goes above the member in one integer, so the least of those has both.
    let best = 0;
    for (let slot = QUEUE; slot < end; slot++) {
      const x = memory[slot];
      const member = memberOf(x);
      const size = popcount(states[state + memory[x + WORD | 0] | 0] & memory[x + FIELD | 0]);
      let degree = popcount(memory[x + ADJACENT | 0] & memory[OPEN]);
      for (let i = 1; i << 5 < members; i++) {
        degree += popcount(memory[x + ADJACENT + i | 0] & memory[OPEN + i]);
      }
      const score = Math.imul(degree, degree) * weights[member] * SIZE_FACTOR[size] | 0;
      best = lesser(best, ~score << 7 | member);
    }
    return best & 127;
  }

  /**
   * Takes the state at depth `from`, keeps only `values` of a member, and propagates. Unless that empties a domain,
   * the result is the state at depth `to`. `values` are some of those that it has there, at least one.
   */
  narrow(from: number, to: number, member: number, values: number): boolean {
    const memory = this.#memory;
    const states = this.#states;
    const words = this.#words;
    const x = recordOf(member);
    for (let i = 0, at = Math.imul(from, words); i < words; i++) {
      const bits = states[at + i | 0];
      memory[i] = bits;
      memory[BEFORE + i] = bits;
    }
    const word = memory[x + WORD];
    memory[word] &= ~memory[x + FIELD] | values << memory[x + SHIFT];
    memory[BEFORE + word] = memory[word];
    if (popcount(values) <= memory[x + REACH] && !this.#propagate(x)) return false;
    for (let i = 0, at = Math.imul(to, words); i < words; i++) states[at + i | 0] = memory[i];
    return true;
  }

  /** Notes that a member took part in a failure. */
  blame(member: number): void {
    const weight = this.#weights[member];
    if (weight < HEAVIEST) this.#weights[member] = weight + 0.25 / (weight * weight * weight);
  }

  /** Revises from the record x, then in rounds from all the members that have changed and are within reach. */
  #propagate(x: number): boolean {
    const memory = this.#memory;
    const words = this.#words;
    const pairs = this.#pairs;
    const rows = this.#rows;
    memory[QUEUE] = x;
    for (let end = QUEUE + 1; end > QUEUE;) {
      for (let slot = QUEUE; slot < end; slot++) {
        const y = memory[slot];
        const domain = (memory[memory[y + WORD | 0]] & memory[y + FIELD | 0]) >>> memory[y + SHIFT | 0] | 0;
        if (domain === 0) return this.#fail(x, y);
        x = y;
        revise(pairs, rows, words >> 1, memory[x + FIRST_ROW | 0], domain);
        this.revisions += words >> 1;
      }
      end = QUEUE;
      for (let at = listChanges(memory, words) - 2 | 0; at >= CHANGES; at = at - 2 | 0) {
        const word = memory[at];
        const left = memory[word];
        let lost = memory[at + 1 | 0];
        do {
          const y = memory[OWNERS + (word << 5) + 31 - Math.clz32(lost) | 0];
          const field = memory[y + FIELD | 0];
          const size = popcount(left & field);
          if (size === 0) return this.#fail(x, y);
          memory[end] = y;
          end = end + 1 - oneIfLess(memory[y + REACH | 0], size) | 0;
          lost &= ~field;
        } while (lost !== 0);
      }
    }
    return true;
  }

  /** The record y is empty, and x was the last to be revised from. */
  #fail(x: number, y: number): false {
    this.blame(memberOf(x));
    this.blame(memberOf(y));
    return false;
  }
}

/** Keeps in a state, of `length` pairs of words, what some value in a member's domain supports. */
function revise(
  state: BigInt64Array,
  rows: BigInt64Array,
  length: number,
  firstRow: number,
  domain: number,
): void {
  // Three rows make the union: the lowest value's, the highest's, and one for all between.
  const highest = 31 - Math.clz32(domain);
  let between = domain & (domain - 1) & ~(1 << highest);
  const a = Math.imul(firstRow + lowest(domain), length);
  const b = Math.imul(firstRow + highest, length);
  let c = Math.imul(firstRow + lowest(between | 1 << highest), length);
  for (between &= between - 1; between !== 0; between &= between - 1) {
    const row = Math.imul(firstRow + lowest(between), length);
    for (let i = 0; i < length; i++) rows[i] = rows[c + i | 0] | rows[row + i | 0];
    c = 0;
  }
  for (let i = 0; i < length; i++) state[i] &= rows[a + i | 0] | rows[b + i | 0] | rows[c + i | 0];
}

/** Lists what each word has lost since the last call, and returns where the list ends. */
function listChanges(memory: Int32Array, words: number): number {
  let end = CHANGES;
  for (let word = 0; word < words; word++) {
    const bits = memory[word];
    const lost = memory[BEFORE + word | 0] ^ bits;
    memory[BEFORE + word | 0] = bits;
    memory[end] = word;
    memory[end + 1 | 0] = lost;
    end = end + (oneIfAny(lost) << 1) | 0;
  }
  return end;
}

function recordOf(member: number): number {
  return RECORDS + Math.imul(member, RECORD) | 0;
}

function memberOf(record: number): number {
  return (record - RECORDS) / RECORD | 0;
}

/** The lesser of two integers that are less than 2 ** 31 apart. */
function lesser(a: number, b: number): number {
  const difference = a - b | 0;
  return b + (difference & difference >> 31) | 0;
}

/** 1 if a word is not zero, else 0. */
function oneIfAny(word: number): number {
  return (word | -word) >>> 31;
}

/** 1 if `a < b`, else 0, for small numbers. */
function oneIfLess(a: number, b: number): number {
  return (a - b) >>> 31;
}
