// What the user has chosen, and the list of facets, filtered and paged so that thousands of them stay light.
import type { Configurator, Panel } from "../configurator.ts";
import { Grid } from "../controls/grid.ts";
import { FacetRow, isIdentifier, type Row } from "../controls/row.ts";
import { Tree } from "../controls/tree.ts";
import { arrange, button, byId, cached, fill, onChange, Pager } from "../dom.ts";

const PAGE = 20;

/** A row that is made when it is first drawn. */
interface Entry {
  readonly name: string;
  make(): Row;
}

/** In the model's order, with a family where its first member stands, and a catalogue's identifiers last. */
function entriesOf(app: Configurator): Entry[] {
  const { facets, view: { families }, tree } = app.outline;
  const familyOf = new Map(families.flatMap((family) => family.members.map((name) => [name, family])));
  const ordered = [...facets.values()].sort((a, b) => Number(isIdentifier(a)) - Number(isIdentifier(b)));
  const entries = ordered.flatMap((facet): Entry[] => {
    const family = familyOf.get(facet.name);
    if (facet.kind === "attribute" || (tree && facet.kind !== "definition" && !family)) return [];
    if (!family) return [{ name: facet.name, make: () => new FacetRow(app, facet) }];
    return family.members[0] === facet.name ? [{ name: family.name, make: () => new Grid(app, family) }] : [];
  });
  const features = tree?.filter(({ name }) => facets.has(name));
  return features ? [...entries, { name: "", make: () => new Tree(app, features) }] : entries;
}

export class Choices implements Panel {
  readonly #app: Configurator;
  readonly #filter = byId<HTMLInputElement>("filter");
  readonly #pager = new Pager(PAGE, byId("more-variables"), () => this.draw());
  readonly #entries: readonly Entry[];
  readonly #row = cached((entry: Entry) => entry.make());
  readonly #ifAsked = onChange();

  constructor(app: Configurator) {
    this.#app = app;
    this.#entries = entriesOf(app);
    this.#filter.value = "";
    this.#filter.hidden = this.#entries.length <= PAGE;
    this.#filter.oninput = () => this.draw();
    byId("app").classList.toggle("wide", app.outline.view.families.some(({ indexes }) => indexes.length > 1));
    byId("clear").onclick = () => app.change({ choices: [], where: [] });
    const rule = byId<HTMLInputElement>("rule-text");
    rule.value = "";
    byId("rule").onsubmit = (event) => {
      event.preventDefault();
      app.change({ where: [...new Set([...app.question.where, rule.value.trim()])] });
      rule.select();
    };
  }

  draw(): void {
    const sought = this.#filter.value.toLowerCase();
    const entries = this.#entries.filter(({ name }) => name.toLowerCase().includes(sought));
    const rows = this.#pager.page(entries).map(this.#row);
    for (const row of rows) row.draw();
    arrange(byId("variables"), rows.map(({ node }) => node));
    byId("variables").classList.toggle("stale-counts", !this.#app.answer.counts);
    this.#ifAsked([this.#app.question], () => this.#drawChosen());
  }

  #drawChosen(): void {
    const app = this.#app;
    const { choices, where, pin } = app.question;
    const tag = (text: string, withdraw: () => void) => {
      const node = button("tag choice", text, () => {
        withdraw();
        // The button is gone, and the keyboard would start again from the top of the page.
        byId("chosen").focus();
      });
      return Object.assign(node, { ariaLabel: `Withdraw ${text}` });
    };
    const tags = [
      ...choices.toReversed().map((choice) =>
        tag(app.outline.view.choice(...choice), () => app.choose(choice[0], undefined))
      ),
      ...where.map((rule) => tag(rule, () => app.change({ where: where.filter((other) => other !== rule) }))),
      ...pin ? [tag(pin.text, () => app.change({ pin: undefined }))] : [],
    ];
    fill(byId("chosen"), ...tags);
    byId("clear").hidden = tags.length === 0;
  }
}
