/** Some changes to try together. */
export class Move {
  /** By change, up to `size`. */
  readonly variables: number[] = [];
  readonly codes: number[] = [];
  size = 0;

  add(variable: number, code: number): void {
    this.variables[this.size] = variable;
    this.codes[this.size] = code;
    this.size++;
  }
}

/** One way to make a move in which a variable takes a code. It adds nothing where it finds none. */
export type MoveMaker = (variable: number, code: number) => void;
