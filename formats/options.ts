import type { Warning } from "../model/query_types.ts";

/**
 * What a file cannot say for itself.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readModel, type ReadOptions } from "@lexcsp/core/formats";
 *
 * const options: ReadOptions = { decimal: "," };
 * assertEquals((await readModel("part;kg\nlens;1,250\n", options)).variables.kg, [1.25]);
 * ```
 */
export interface ReadOptions {
  /** Supplies the files that a model names: CSV tables and UVL imports. Without it such models are refused. */
  readonly open?: (path: string) => Promise<Uint8Array | string>;
  /** The decimal mark of CSV numbers. Needed only where a file leaves it open, as `1,234` does. */
  readonly decimal?: "." | ",";
  /** The line of a CSV file that names its columns, from 1. All above it is left out. */
  readonly header?: number;
  /** Columns of a CSV file whose cells stay as they are written, such as a resolution of `1920,1080`. */
  readonly text?: readonly string[];
  /** Told of each guess that leaves out a line or could go either way, and of the option that settles it. */
  readonly onWarning?: (warning: Warning) => void;
  /** The code page of bytes that are not Unicode, such as `"windows-1250"`. The default is Windows-1252. */
  readonly encoding?: string;
}
