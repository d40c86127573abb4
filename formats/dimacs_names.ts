// The names that DIMACS comments such as `c 7 Bluetooth` give to variables.

/** Kconfig tools mark the variables that they add with a `$` after the number. */
const NUMBERED = /^c\s+(\d+)\$?\s+(\S.*)/;

/** Kconfig tools write the type after the name, and a default value after `nonbool`. */
const KCONFIG_TYPE = /^(\S+)\s+(?:((?:choice_|hidden_)?bool|tristate|nonbool\b.*)|boolean|int|hex|string)$/;

/** How the remarks start that give a formula's size. */
const SIZE_REMARK = /^(?:variables|vars|clauses|literals|features|constraints|solutions|models)\b/;

/** Collects a file's comments, of which some are names and some are prose that starts with a number. */
export class Names {
  /** The numbered comments, in the file's order. */
  readonly #numbers: number[] = [];
  readonly #texts: string[] = [];

  add(comment: string): void {
    const match = NUMBERED.exec(comment);
    if (!match) return;
    this.#numbers.push(Number(match[1]));
    this.#texts.push(match[2]);
  }

  /** A distinct name for each variable. */
  list(variables: number): string[] {
    return distinct(this.#given(variables));
  }

  /** From each name that is a variable's first comment as written, type and all, to its name in `names`. */
  aliases(names: readonly string[]): Map<string, string> {
    if (this.#numbers.every((number, i) => names[number - 1] === this.#texts[i])) return new Map();
    const written = new Array<string | undefined>(names.length).fill(undefined);
    this.#numbers.forEach((number, i) => {
      if (number >= 1 && number <= names.length) written[number - 1] ??= this.#texts[i];
    });
    const pairs = distinct(written).map((alias, i): [string, string] => [alias, names[i]]);
    // A remark on the formula's size was never meant as a name.
    const changed = pairs.filter(([alias, name]) => alias !== name && !SIZE_REMARK.test(alias));
    const taken = new Set(changed.length > 0 ? names : []);
    return new Map(changed.filter(([alias]) => !taken.has(alias)));
  }

  /** By variable, from 0: the name that the comments give it. */
  #given(variables: number): (string | undefined)[] {
    const texts = withoutTypes(this.#texts);
    const chosen = new Int32Array(variables).fill(-1);
    for (const [i, number] of this.#numbers.entries()) {
      if (number < 1 || number > variables) continue;
      if (SIZE_REMARK.test(texts[i]) && (texts[i].includes(" ") || !this.#isInRun(i))) continue;
      const rival = chosen[number - 1];
      if (rival < 0 || this.#isLikelier(i, rival, texts)) chosen[number - 1] = i;
    }
    return Array.from(chosen, (i) => i < 0 ? undefined : texts[i]);
  }

  /** Names are listed in order, and are shorter than prose. */
  #isLikelier(i: number, rival: number, texts: readonly string[]): boolean {
    if (this.#isInRun(i) !== this.#isInRun(rival)) return this.#isInRun(i);
    return texts[i].split(/\s+/).length < texts[rival].split(/\s+/).length;
  }

  #isInRun(i: number): boolean {
    const numbers = this.#numbers;
    return numbers[i - 1] === numbers[i] - 1 || numbers[i + 1] === numbers[i] + 1;
  }
}

/** Feature models do reuse names; later bearers get their number added. */
function distinct(given: readonly (string | undefined)[]): string[] {
  const owners = new Map<string, number>();
  for (let i = given.length - 1; i >= 0; i--) if (given[i] !== undefined) owners.set(given[i]!, i);
  return given.map((comment, i) => {
    let name = comment ?? `x${i + 1}`;
    while ((owners.get(name) ?? i) !== i) name += `#${i + 1}`;
    return name;
  });
}

/** "Guitar string" is a name, unless the file is plainly from Kconfig. */
function withoutTypes(texts: readonly string[]): readonly string[] {
  const matches = texts.map((text) => KCONFIG_TYPE.exec(text));
  const isKconfig = matches.some((match) => match && (match[2] || match[1].startsWith("CONFIG_")));
  return isKconfig ? texts.map((text, i) => matches[i]?.[1] ?? text) : texts;
}
