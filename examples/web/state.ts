// What the page knows: the model's facets, the user's question, and the answer so far.
import type { Sentence } from "../../advisor/words/reasons.ts";
import type { Wanted } from "../../advisor/words/wording.ts";
import type { Count, Criterion, Domain, Result, Solution, Value } from "../../mod.ts";
import type { Chart } from "../../model/charts/chart.ts";

/** A name and what is acceptable for it. Pairs, since any string may be a name, `__proto__` too. */
export type Choice = readonly [name: string, wanted: Wanted];

/** One value of one name. */
export type Candidate = readonly [name: string, value: Value];

/** A point of the trade-off curve, as a rule that only solutions with its two scores keep. */
export interface Pin {
  readonly text: string;
  readonly rule: string;
}

/** The state of the page. */
export interface Question {
  readonly prefer: readonly Criterion[];
  /** Newest first, which is the order of keeping them when they clash. */
  readonly choices: readonly Choice[];
  /** The user's own rules. */
  readonly where: readonly string[];
  /** The positions in `prefer` of the curve's horizontal and vertical criteria, if the user picked them. */
  readonly axes?: readonly [number, number];
  /** It steers the best solution, and makes no value impossible. */
  readonly pin?: Pin;
  /** For a plan: the one that the last choice was made on. The address does not keep it. */
  readonly from?: Solution;
  readonly runnersUp: number;
  /** Milliseconds for each part of the answer. */
  readonly timeLimit: number;
}

/** A file, with as much of its path as the browser tells. */
export interface Upload {
  readonly path: string;
  readonly file: Blob;
}

/** Something that the user can narrow. */
export interface Facet {
  readonly name: string;
  /** The name as an expression writes it. */
  readonly expression: string;
  /** A `column` is a variable of a catalogue. */
  readonly kind: "variable" | "column" | "attribute" | "definition";
  /** Empty for a definition. */
  readonly domain: Domain;
  readonly isPart: boolean;
  /** For a part: the names of its attributes' facets. */
  readonly attributes?: readonly string[];
  text(value: Value): string;
  /** For a part: the attributes of an item that the model uses. */
  details(value: Value): string;
}

export interface Best {
  readonly status: Result["status"];
  readonly isRunning: boolean;
  /** By facet. Empty without a solution. */
  readonly values: ReadonlyMap<string, Value>;
  /** What a catalogue's row is called. */
  readonly title: string;
  /** By entry of `prefer`: what it gets, in words. */
  readonly outcomes: readonly string[];
  readonly charts?: readonly Chart[];
  /** How far from the optimum an unproved solution may be, in words. */
  readonly bound?: string;
}

/** Another solution, by how it differs from the best. */
export interface Rival {
  readonly title: string;
  readonly changes: readonly Candidate[];
  readonly scores: readonly { readonly text: string; readonly isBetter: boolean }[];
}

/** Why the best solution lacks a value. */
export interface Verdict {
  readonly text: string;
  /** What rules the value out. */
  readonly because?: readonly Sentence[];
  /** The best solution that has it. */
  readonly rival?: Rival;
}

export interface Curve {
  readonly axes: readonly [number, number];
  /** From the best on the horizontal criterion to the best on the vertical one. */
  readonly points: readonly Point[];
  readonly isWhole: boolean;
}

export interface Point {
  /** Horizontal, then vertical. */
  readonly scores: readonly number[];
  readonly outcomes: readonly string[];
  readonly title: string;
  readonly pin: Pin;
}

/** The parts of an answer that may run out of time. */
export type Topic = "best" | "clash" | "options" | "runnersUp" | "compromises" | "curve";

/** The parts of an answer, which arrive one by one. */
export interface Answer {
  /** Where choices clash, this and all below are for the choices that can stay. */
  readonly best?: Best;
  /** Why there is no solution, and the choices to give up; null if there is one. */
  readonly clash?: { readonly because: readonly Sentence[]; readonly dropped: readonly string[] } | null;
  /** What each facet outside families may be, given the choices of the others. Each part adds to those before it. */
  readonly options?: ReadonlyMap<string, Domain>;
  /** No more `options` follow, so the facets that they lack are unchecked. */
  readonly isChecked?: true;
  /** Null if counting took too long. */
  readonly count?: bigint | null;
  /** Like `options`, but all at once, and lacking the facets that took too long. */
  readonly counts?: ReadonlyMap<string, readonly Count[]>;
  /** For a feature model: the value of each feature that has the same one in all products. */
  readonly fixed?: ReadonlyMap<string, Value>;
  readonly runnersUp?: readonly Rival[];
  readonly compromises?: readonly { readonly entry: number; readonly because: readonly Sentence[] }[];
  /** Null if the priorities have no two numbers to trade. */
  readonly curve?: Curve | null;
  /** What has run out of time so far. */
  readonly unfinished?: readonly Topic[];
  readonly isDone?: true;
}
