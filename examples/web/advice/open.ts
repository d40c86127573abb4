// Reads the model among the user's files.
import { readModel } from "../../../formats/mod.ts";
import { type Model, ModelError, type Warning } from "../../../mod.ts";
import type { Upload } from "../state.ts";

const MOST_GUESSES = 100;

/** The model names a file that the user has not opened. */
export class MissingFile extends ModelError {
  constructor(file: string) {
    super("", `The model needs "${file}"`);
  }
}

/** A path's folders and name, last first. */
const stepsBack = (path: string): string[] => path.split(/[\\/]/).reverse();

/** The upload that has the path's name, and the most of its folders: a browser seldom tells any. */
function find(uploads: readonly Upload[], path: string): Upload | undefined {
  const wanted = stepsBack(path);
  const shared = (upload: Upload): number => {
    const steps = stepsBack(upload.path);
    const differs = wanted.findIndex((step, i) => step !== steps[i]);
    return differs < 0 ? wanted.length : differs;
  };
  return uploads.filter((upload) => shared(upload) > 0).sort((a, b) => shared(b) - shared(a))[0];
}

/** The file that names the others: a JSON model, or else a UVL model that no other imports. */
async function mainOf(uploads: readonly Upload[]): Promise<Upload> {
  const ending = (pattern: RegExp) => uploads.filter(({ path }) => pattern.test(path));
  const features = uploads.length > 1 ? ending(/\.uvl$/i) : [];
  const texts = await Promise.all(features.map(({ file }) => file.text()));
  const imports = texts.map((text) => /^imports\b([^]*?)^\S/m.exec(text)?.[1] ?? "");
  const imported = new Set(imports.flatMap((text) => text.match(/[^\s".]+(?="?(?:\s+as\s|\s*$))/gm) ?? []));
  const root = features.find(({ path }) => !imported.has(stepsBack(path)[0].slice(0, -".uvl".length)));
  return ending(/\.jsonc?$/i)[0] ?? root ?? uploads.find(({ path }) => !/\.[ct]sv$/i.test(path)) ??
    uploads[0];
}

/** `guesses` are the readers' warnings, less their advice on options, which the page does not have. */
export async function openModel(
  uploads: readonly Upload[],
): Promise<{ title: string; model: Model; guesses: Warning[] }> {
  const bytes = async ({ file }: Upload) => new Uint8Array(await file.arrayBuffer());
  const open = (path: string) => {
    const upload = find(uploads.filter((other) => other !== main), path);
    if (!upload) throw new MissingFile(path);
    return bytes(upload);
  };
  const main = await mainOf(uploads);
  const guesses: Warning[] = [];
  const onWarning = ({ path, reason }: Warning) => {
    if (guesses.length < MOST_GUESSES) {
      guesses.push({ path, reason: reason.replace(/; to settle it,[^;]*$/, "") });
    }
  };
  const model = await readModel(await bytes(main), { open, onWarning });
  return { title: stepsBack(main.path)[0], model, guesses };
}
