// Names and strings as the model language spells them.
import { isKeyword } from "../model/expression/parser.ts";
import { IDENTIFIER } from "../model/input/messages.ts";

/** A variable or a definition in an expression. */
export function quoteName(name: string): string {
  return IDENTIFIER.test(name) && !isKeyword(name) ? name : `\`${name.replace(/[`\\]/g, "\\$&")}\``;
}

/** A string in an expression. */
export function quoteText(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}
