// Building the page. Strings only ever become text nodes, so nothing in a model can be taken for markup.
/// <reference lib="dom" />

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  fill(node, ...children);
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function button(className: string, text: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(element("button", className, text), { type: "button", onclick });
}

/** An element of index.html. */
export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

/** Like `fill`, but leaves alone what is in place, so that an update costs no focus, click or typing. */
export function arrange(parent: Element, children: readonly Element[]): void {
  const focused = document.activeElement;
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  children.forEach((child, i) => {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
  if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus();
}

/** Makes the thing for each key once. */
export function cached<K, V>(make: (key: K) => V): (key: K) => V {
  const made = new Map<K, V>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

/** How much of a long list is drawn, and the button that draws more. */
export class Pager {
  #shown: number;
  readonly #button: HTMLButtonElement;

  constructor(size: number, more: HTMLButtonElement, redraw: () => void) {
    this.#shown = size;
    this.#button = more;
    more.onclick = () => {
      this.#shown *= 2;
      redraw();
    };
  }

  /** Makes sure that a position is drawn. */
  reach(index: number): void {
    this.#shown = Math.max(this.#shown, index + 1);
  }

  get size(): number {
    return this.#shown;
  }

  page<T>(items: readonly T[]): T[] {
    this.#button.hidden = items.length <= this.#shown;
    this.#button.textContent = `Show more (${(items.length - this.#shown).toLocaleString("en")} left)`;
    return items.slice(0, this.#shown);
  }
}

/** The first few of some nodes, and a button for the rest. */
export function few<T>(items: readonly T[], most: number, draw: (item: T) => Node): Node[] {
  if (items.length <= most + 1) return items.map(draw);
  const more = button("link", `and ${(items.length - most).toLocaleString("en")} more`, () => {
    more.replaceWith(...few(items.slice(most), most * 8, draw));
  });
  return [...items.slice(0, most).map(draw), more];
}

export function complain(message: string, action?: HTMLElement): void {
  fill(byId("error"), element("p", "", message), action);
  byId("error").hidden = false;
}

/**
 * Makes a function that runs its `draw` only if some of its `inputs` have changed since the last time. What is
 * not drawn again keeps the focus, and whatever the user has unfolded.
 */
export function onChange(): (inputs: readonly unknown[], draw: () => void) => void {
  let drawn: readonly unknown[] | undefined;
  return (inputs, draw) => {
    const isSame = drawn?.length === inputs.length && inputs.every((input, i) => input === drawn![i]);
    drawn = inputs;
    if (!isSame) draw();
  };
}

/** Makes some buttons one stop for the Tab key, with the arrow keys moving among them, `width` to a row. */
export function rove(buttons: readonly HTMLElement[], width: number, start = 0): void {
  const steps = new Map([["ArrowLeft", -1], ["ArrowRight", 1], ["ArrowUp", -width], ["ArrowDown", width]]);
  let stop = buttons[start] ?? buttons[0];
  buttons.forEach((node, i) => {
    node.tabIndex = node === stop ? 0 : -1;
    node.onfocus = () => {
      stop.tabIndex = -1;
      stop = node;
      stop.tabIndex = 0;
    };
    node.onkeydown = (event) => {
      if (!steps.has(event.key) || event.altKey) return;
      event.preventDefault();
      buttons[i + steps.get(event.key)!]?.focus();
    };
  });
}
