/**
 * Sorts by Batcher's merge exchange (Knuth's algorithm 5.2.2M), whose steps do not depend on the items.
 * `ordered` gives a pair in the order wanted.
 */
export function sortedBy<T>(items: readonly T[], ordered: (a: T, b: T) => readonly [T, T]): T[] {
  const wires = [...items];
  const top = 2 ** Math.ceil(Math.log2(wires.length)) / 2;
  for (let bit = top; bit >= 1; bit /= 2) {
    for (let reach = 2 * top; reach > bit; reach /= 2) {
      const [distance, side] = reach > top ? [bit, 0] : [reach - bit, bit];
      for (let i = 0; i + distance < wires.length; i++) {
        if ((i & bit) === side) [wires[i], wires[i + distance]] = ordered(wires[i], wires[i + distance]);
      }
    }
  }
  return wires;
}
