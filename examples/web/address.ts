// The state of the page as the part of its address after "#", which no server sees.
/// <reference lib="dom" />
import { isObject } from "../../model/input/shape.ts";
import type { Question } from "./state.ts";

const isText = (input: unknown): boolean => typeof input === "string";
const listOf = (isItem: (item: unknown) => boolean) => (input: unknown) =>
  Array.isArray(input) && input.every(isItem);

/** What is kept, with a check of its shape. The library checks the rest when it is asked. */
const FIELDS = {
  prefer: listOf((criterion) =>
    isText(criterion) ||
    ["var", "minimize", "maximize", "satisfy"].some((key) => isText(Object(criterion)[key]))
  ),
  choices: listOf((choice) => Array.isArray(choice) && isText(choice[0]) && Object(choice[1]) === choice[1]),
  where: listOf(isText),
  axes: (axes: unknown) => listOf(Number.isInteger)(axes) && Object(axes).length === 2,
  pin: (pin: unknown) => isObject(pin) && isText(pin.text) && isText(pin.rule),
};
const KEYS = Object.keys(FIELDS) as (keyof typeof FIELDS)[];

const parameters = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

/** The name of the model that the address is for. */
export function linkedModel(): string | null {
  return parameters().get("model");
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What the address changes in a model's first question; undefined if the address is damaged. */
export function linkedChanges(): Partial<Question> | undefined {
  const found = parameters();
  const entries = KEYS.filter((key) => found.has(key)).map((key) => [key, parse(found.get(key)!)] as const);
  return entries.every(([key, value]) => FIELDS[key](value)) ? Object.fromEntries(entries) : undefined;
}

/** Makes the address say how a question differs from the model's first. */
export function link(model: string, question: Question, first: Question, how: "push" | "replace"): void {
  const found = new URLSearchParams({ model });
  for (const key of KEYS) {
    const text = JSON.stringify(question[key]);
    if (text !== JSON.stringify(first[key])) found.set(key, text);
  }
  if (String(found) === String(parameters())) return;
  if (how === "push") history.pushState(null, "", `#${found}`);
  else history.replaceState(null, "", `#${found}`);
}
