// The corpus's instances, what is known of each, and how an attempt measures up to that.
import type { Attempt } from "../attempt.ts";
import { dataPath } from "../data.ts";

export const INDEX = "workloads/corpus/index.tsv";

export interface Known {
  /** 1 to minimise, -1 to maximise, and 0 where any solution will do. */
  readonly sign: number;
  /** The best score known; else "sat", "unsat" or "?". */
  readonly best: number | string;
  readonly isProved: boolean;
}

export interface Instance extends Known {
  readonly name: string;
  readonly path: string;
}

export function readIndex(): Instance[] {
  const [, ...lines] = Deno.readTextFileSync(dataPath(INDEX)).trim().split("\n");
  return lines.map((line) => {
    const [file, , direction, best, proved] = line.split("\t");
    return {
      name: file.replace(/\.xml(\.gz)?$/, ""),
      path: dataPath(`workloads/corpus/${file}`),
      sign: direction === "min" ? 1 : direction === "max" ? -1 : 0,
      best: Number.isNaN(Number(best)) ? best : Number(best),
      isProved: proved === "yes",
    };
  });
}

export function isSolved({ sign }: Instance, { status }: Attempt): boolean {
  return status === "optimal" || status === "infeasible" || (sign === 0 && status === "feasible");
}

export function isUnanswered({ status }: Attempt): boolean {
  return status === "unknown" || status === "refused";
}

/** How far a score is behind the best known, as a percentage of the larger of the two; null if either is missing. */
export function gapOf({ sign, best }: Instance, { score }: Attempt): number | null {
  if (score === null || typeof best !== "number") return null;
  return 100 * Math.max(0, sign * (score - best)) / Math.max(1, Math.abs(score), Math.abs(best));
}

/** Why an attempt and what is known cannot both be right, if they cannot. */
export function contradiction({ sign, best, isProved }: Known, attempt: Attempt): string | null {
  const { status, score, bound } = attempt;
  if (isUnanswered(attempt) || best === "?") return null;
  if ((status === "infeasible") !== (best === "unsat")) return `${status}, but the known answer is ${best}`;
  if (typeof best !== "number" || score === null) return null;
  if (isProved && sign * (score - best) < 0) return `${score} beats the proved optimum, ${best}`;
  if (bound !== null && sign * (bound - best) > 0) return `the bound ${bound} rules out the known ${best}`;
  return null;
}
