// The direction of imports, as docs/architecture.md gives it.
import { assertEquals } from "@std/assert";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const ROOT = new URL("..", import.meta.url);

/** A folder may import those of earlier rows, and the loose files of `model/`, which are its public types. */
const LAYERS = [
  ["core"],
  ["solvers", "model/input"],
  ["model/readings"],
  ["model/expression"],
  ["model/data"],
  ["model/spec"],
  ["model/query"],
  ["model/answers", "model/charts"],
  ["model/structure"],
  ["model/local"],
  ["model/schedules"],
  ["model/lowering"],
  ["api"],
];

/** By file: what it imports, and whether that is only for types. */
const IMPORTS = new Map(
  ["core", "solvers", "model", "api"].flatMap((top) =>
    readdirSync(new URL(top, ROOT), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts")).map((name) => `${top}/${name.replaceAll("\\", "/")}`)
  ).map((file) => {
    const found = readFileSync(new URL(file, ROOT), "utf8").matchAll(
      /^(?:im|ex)port( type)? [^;]*?from "(.+)";/gm,
    );
    return [
      file,
      Array.from(found, ([, type, path]) => ({ to: posix.join(file, "..", path), isType: !!type })),
    ];
  }),
);

const folderOf = (file: string) => LAYERS.flat().find((folder) => file.startsWith(`${folder}/`));
const layerOf = (file: string) => LAYERS.findIndex((layer) => layer.includes(folderOf(file)!));
const isPublicType = (file: string) => /^model\/\w+\.ts$/.test(file);

Deno.test("a folder imports only those that a model has passed before it", () => {
  const faults = [...IMPORTS].flatMap(([file, imports]) =>
    imports.filter(({ to }) => {
      if (isPublicType(to)) return /^(core|solvers)\//.test(file);
      if (
        !IMPORTS.has(to) || !folderOf(to) || (file.startsWith("model/") && to.startsWith("solvers/"))
      ) return true;
      return folderOf(to) !== folderOf(file) && layerOf(to) >= layerOf(file);
    }).map(({ to }) => `${file} imports ${to}`)
  );
  assertEquals(faults, []);
});

Deno.test("no files of model/ import each other in a circle, but for the type of the layer that joins the lowering", () => {
  const cleared = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) {
      throw new Error(`A circle: ${[...path.slice(path.indexOf(file)), file].join(", ")}`);
    }
    if (cleared.has(file) || !file.startsWith("model/")) return;
    for (const { to, isType } of IMPORTS.get(file)!) {
      if (!(isType && to === "model/lowering/layer.ts")) visit(to, [...path, file]);
    }
    cleared.add(file);
  };
  for (const file of IMPORTS.keys()) visit(file, []);
  assertEquals(cleared.has("model/lowering/layer.ts"), true);
});
