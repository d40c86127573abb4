// The page's entry: opens an example, the user's files, or what the address names.
import { plural } from "../../advisor/words/wording.ts";
import type { Warning } from "../../mod.ts";
import { linkedModel } from "./address.ts";
import { MissingFile, openModel } from "./advice/open.ts";
import { openShop, type Shop } from "./advice/shop.ts";
import { Configurator } from "./configurator.ts";
import { button, byId, complain, element, fill } from "./dom.ts";
import { BestPanel } from "./panels/best.ts";
import { Choices } from "./panels/choices.ts";
import { PlanPanel } from "./panels/plan.ts";
import { Priorities } from "./panels/priorities.ts";
import { Reasons } from "./panels/reasons.ts";
import { TradeOff } from "./panels/trade_off.ts";
import type { Upload } from "./state.ts";
import { onUploads } from "./uploads.ts";

const PANELS = [Priorities, TradeOff, Choices, PlanPanel, BestPanel, Reasons];

const examples = byId<HTMLSelectElement>("examples");
/** Aborts when the model is closed. */
let session = new AbortController();
let configurator: Configurator | undefined;
/** The files of a model that names one more. A file dialog shows one folder, so they may come in turns. */
let waiting: readonly Upload[] = [];

function close(summary: string): void {
  configurator?.close();
  session.abort();
  session = new AbortController();
  configurator = undefined;
  waiting = [];
  for (const id of ["app", "error", "warnings"]) byId(id).hidden = true;
  byId("summary").textContent = summary;
}

function askForFiles(message: string): void {
  complain(message, button("", "Open files", () => byId("file").click()));
}

function introduce({ title, view }: Shop, warnings: readonly Warning[]): void {
  const { model: { constraints = [], tree }, domains } = view;
  const sizes = view.isCatalogue
    ? [plural(Object(constraints[0]).allow.length, "row"), plural(domains.size, "column")]
    : [plural(domains.size, tree ? "feature" : "variable"), plural(constraints.length, "rule")];
  document.title = `${title} · lexcsp configurator`;
  byId("summary").textContent = [title, ...sizes].join(" · ");
  byId("warnings").hidden = warnings.length === 0;
  const items = warnings.map(({ path, reason }) =>
    element("li", "", element("code", "", path), ` ${reason}`)
  );
  const heading = element("summary", "", `${plural(warnings.length, "warning")} about this model`);
  fill(byId("warnings"), heading, element("ul", "", ...items));
  byId<HTMLDetailsElement>("warnings").open = warnings.length <= 3;
}

async function open(uploads: readonly Upload[]): Promise<void> {
  close("Reading…");
  byId("app").ariaBusy = "true";
  const { signal } = session;
  try {
    const { title, model, guesses } = await openModel(uploads);
    const shop = await openShop(title, model, signal);
    introduce(shop, [...guesses, ...shop.advisor.warnings]);
    configurator = new Configurator(shop, (app) => PANELS.map((Panel) => new Panel(app)));
    byId("app").hidden = false;
  } catch (error) {
    if (signal.aborted) return;
    if (error instanceof MissingFile) {
      close("Waiting for a file");
      waiting = uploads;
      return askForFiles(`${error.message}. Open or drop it, with any other files that the model names.`);
    }
    close(`Cannot solve ${uploads.map(({ path }) => path).join(", ")}`);
    examples.value = "";
    complain(Object(error).message);
  }
}

function openOwn(uploads: readonly Upload[]): void {
  if (uploads.length === 0) return;
  examples.value = "";
  const isAnotherModel = uploads.some(({ path }) => /\.jsonc?$/i.test(path));
  const isNamed = ({ path }: Upload) => /\.(?:[ct]sv|txt|uvl)(?:\.gz)?$/i.test(path);
  open(!isAnotherModel && uploads.some(isNamed) ? [...waiting, ...uploads] : uploads);
}

async function download(path: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`Cannot load ${path}: ${response.statusText}`);
  return response;
}

async function openExample(): Promise<void> {
  const path = examples.value;
  const file = await (await download(`examples/${encodeURIComponent(path)}`)).blob();
  // The user may have opened something else meanwhile.
  if (examples.value === path) open([{ path, file }]);
}

async function followAddress(): Promise<void> {
  const name = linkedModel() ?? (names.includes("pc.json") ? "pc.json" : names[0]);
  if (name === configurator?.outline.title) return configurator.follow();
  examples.value = names.includes(name) ? name : "";
  if (names.includes(name)) return await openExample();
  close("Waiting for a file");
  askForFiles(`This link is for "${name}". Open that file to get its choices back.`);
}

addEventListener("unhandledrejection", ({ reason }) => complain(String(reason)));
const names: string[] = await (await download("examples/")).json();
examples.append(...names.map((name) => new Option(name, name)));
examples.onchange = openExample;
onUploads(openOwn);
addEventListener("popstate", followAddress);
await followAddress();
