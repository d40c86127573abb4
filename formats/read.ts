// Recognises a file by its content and hands it to its reader.
import type { Model } from "../model/types.ts";
import { needsFiles, parseJsonModel } from "./json.ts";
import type { ReadOptions } from "./options.ts";
import { readers } from "./readers.ts";
import { type Format, recognise } from "./recognise.ts";
import { decode } from "./text.ts";

export type { ReadOptions };

/**
 * Reads a JSON model, a catalogue in CSV or JSON, a UVL or FeatureIDE feature model, a DIMACS CNF formula, or an XCSP3 or
 * XCSP 2.1 instance, whichever the content is. Bytes may be gzipped, and in UTF-8, UTF-16 or Windows-1252.
 *
 * Throws a `ModelError` with a path such as `line 12` for a file that is broken, ambiguous or unsupported.
 * What a JSON model says is checked later, by `compile`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readModel } from "@lexcsp/core/formats";
 *
 * const model = await readModel("c 1 radio\np cnf 2 1\n-1 2 0\n");
 * assertEquals(model.variables, { radio: [false, true], x2: [false, true] });
 * ```
 */
export async function readModel(input: Uint8Array | string, options: ReadOptions = {}): Promise<Model> {
  const text = await decode(input, options.encoding);
  return readAs(recognise(text), text, options);
}

/** Reads text whose format is known. */
export async function readAs(format: Format, text: string, options: ReadOptions): Promise<Model> {
  switch (format) {
    case "JSON":
      return readJson(text, options);
    case "records":
      return (await readers.catalogue()).readJsonCatalogue(text);
    case "XML":
      return (await readers.xml()).readXml(text);
    case "UVL":
      return (await readers.uvl()).readUvl(text, options);
    case "DIMACS":
      return (await readers.dimacs()).readDimacs(text);
    case "CSV":
      return (await readers.catalogue()).readCatalogue(text, options);
  }
}

async function readJson(text: string, options: ReadOptions): Promise<Model> {
  const model = parseJsonModel(text);
  if (!needsFiles(model)) return model;
  return (await readers.tables()).inlineTables(model, options);
}
