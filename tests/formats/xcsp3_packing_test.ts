// The XCSP3 constraints on packing, sequences and circuits, each form held to its meaning.
import { assertEquals } from "@std/assert";
import { compile } from "../../mod.ts";
import { readModel } from "../../formats/mod.ts";
import { assertRefused, xcsp3 } from "./support.ts";
import { type Form, holdsTo, xml } from "./xcsp3_forms.ts";

const list = "x[][]";

/** The number of nodes on the one cycle that is not a loop; 0 if the successors form anything else. */
function circuitSize(next: number[]): number {
  const visited = next.flatMap((to, from) => to === from ? [] : from);
  let node = visited[0];
  for (let steps = 1; steps <= visited.length; steps++) {
    node = next[node];
    if (node === visited[0]) return steps === visited.length ? steps : 0;
  }
  return 0;
}

holdsTo("circuit", [
  [xml("circuit", "x[0][] x[1][0]"), ([a, b, c]) => circuitSize([a, b, c]) > 0],
  [xml("circuit", { list: "x[0][] y x[1][0] z" }), ([a, b, c], y, z) => circuitSize([a, b, y, c, z]) > 0],
  [
    xml("circuit", { list: "x[0][] y x[1][0]", size: "3" }),
    ([a, b, c], y) => circuitSize([a, b, y, c]) === 3,
  ],
  [
    xml("circuit", { list: "x[0][] y x[1][0]", size: "z" }),
    ([a, b, c], y, z) => z > 0 && circuitSize([a, b, y, c]) === z,
  ],
  [
    xml("circuit", { 'list startIndex="1"': "y x[0][] z" }),
    ([a, b], y, z) => circuitSize([y - 1, a - 1, b - 1, z - 1]) > 0,
  ],
  [xml("circuit", "add(y,1) 0 x[0][0]"), ([a], y) => circuitSize([y + 1, 0, a]) > 0],
  [xml("circuit", "y"), () => false],
]);

Deno.test("each circuit of seven nodes is counted once", async () => {
  const count = async (size: string) =>
    compile(
      await readModel(
        xcsp3('<array id="x" size="[7]">0..6</array>', `<circuit><list>x[]</list>${size}</circuit>`),
      ),
    )
      .count();
  // There are C(7, k) (k - 1)! circuits of k nodes.
  assertEquals(await count(""), 21n + 70n + 210n + 504n + 840n + 720n);
  assertEquals(await count("<size>7</size>"), 720n);
});

const network = { list: "x[0][] y", balance: "1 0 -1", arcs: "(0,1)(1,2)(0,2)" };

holdsTo("flow", [
  [xml("flow", network), ([a, b], y) => a + y === 1 && a === b],
  [
    xml("flow", { ...network, weights: "1 1 3", condition: "(le,z)" }),
    ([a, b], y, z) => a + y === 1 && a === b && a + b + 3 * y <= z,
  ],
]);

holdsTo("lex of one list", [[xml("lex", { list, operator: "lt" }), () => true]]);

const sizes = "3 1 2 2";
const load = (bins: number[], bin: number) =>
  bins.reduce((sum, b, i) => b === bin ? sum + [3, 1, 2, 2][i] : sum, 0);

holdsTo("binPacking", [
  [xml("binPacking", { list, sizes, condition: "(le,4)" }), (x) => x.every((bin) => load(x, bin) <= 4)],
  [xml("binPacking", { list, sizes, condition: "(ge,y)" }), (x, y) => x.every((bin) => load(x, bin) >= y)],
  [
    xml("binPacking", { list, sizes, condition: "(in,3..5)" }),
    (x) => x.every((bin) => load(x, bin) >= 3 && load(x, bin) <= 5),
  ],
  [
    xml("binPacking", { list: "x[0][] mul(y,100) z", sizes, condition: "(le,3)" }),
    ([a, b], y, z) => [a, b, 100 * y, z].every((bin, _, bins) => load(bins, bin) <= 3),
  ],
  [
    xml("binPacking", { list, sizes, limits: "2 z 5" }),
    (x, _, z) => [2, z, 5].every((most, b) => load(x, b) <= most),
  ],
  [
    xml("binPacking", { list, sizes, loads: "y z 4" }),
    (x, y, z) => [y, z, 4].every((all, b) => load(x, b) === all),
  ],
  [
    xml("binPacking", { list, sizes, 'conditions startIndex="1"': "(gt,y)(notin,{0,2})(eq,0)" }),
    (x, y) => load(x, 1) > y && load(x, 2) !== 0 && load(x, 2) !== 2,
  ],
]);

const items = `${xml("list", list)}${xml("weights", "3 1 2 2")}`;
const profits = xml("profits", "1 2 0 -1");
const weight = ([a, b, c, d]: number[]) => 3 * a + b + 2 * c + 2 * d;
const profit = ([a, b, , d]: number[]) => a + 2 * b - d;

holdsTo("knapsack", [
  [
    xml("knapsack", items + xml("condition", "(le,7)") + profits + xml("condition", "(ge,y)")),
    (x, y) => weight(x) <= 7 && profit(x) >= y,
  ],
  [
    xml("knapsack", items + xml("condition", "(eq,z)") + profits + xml("condition", "(in,1..3)")),
    (x, _, z) => weight(x) === z && profit(x) >= 1 && profit(x) <= 3,
  ],
  [
    xml("knapsack", items + profits + xml("limit", "z") + xml("condition", "(gt,y)")),
    (x, y, z) => weight(x) <= z && profit(x) > y,
  ],
  [
    xml("knapsack", items + profits + xml("limit", "(lt,5)") + xml("condition", "(gt,y)")),
    (x, y) => weight(x) < 5 && profit(x) > y,
  ],
]);

function precedes(terms: number[], values: number[]): boolean {
  return values.slice(1).every((value, i) =>
    !terms.includes(value) || terms.slice(0, terms.indexOf(value)).includes(values[i])
  );
}

holdsTo("precedence", [
  [xml("precedence", list), (x) => precedes(x, [0, 1, 2])],
  [xml("precedence", { list: "x[][] z" }), (x, _, z) => precedes([...x, z], [0, 1, 2, 4])],
  [xml("precedence", { list: "y x[][]", values: "2 0" }), (x, y) => precedes([y, ...x], [2, 0])],
  [xml("precedence", { list, values: "7 1" }), (x) => !x.includes(1)],
  [
    xml("precedence", { list: "x[][] y", 'values covered="true"': "1..3" }),
    (x, y) => y === 3 && precedes([...x, y], [1, 2, 3]),
  ],
]);

/** Whether each run of a value that has a width is that wide. */
function stretches(terms: number[], widths: Record<number, [number, number]>): boolean {
  return terms.every((value, i) => {
    if (terms[i - 1] === value || !widths[value]) return true;
    const width = [...terms, NaN].slice(i).findIndex((other) => other !== value);
    return width >= widths[value][0] && width <= widths[value][1];
  });
}

holdsTo("stretch", [
  [
    xml("stretch", { list: "x[][] y", values: "0 1 2", widths: "1..1 2..3 2..9" }),
    (x, y) => stretches([...x, y], { 0: [1, 1], 1: [2, 3], 2: [2, 9] }),
  ],
  [xml("stretch", { list, values: "1 2", widths: "0 5..6" }), (x) => x.every((value) => value === 0)],
  [
    xml("stretch", {
      list: "z x[][]",
      values: "0..2",
      widths: "1..2 1..4 2",
      patterns: "(0,1)(1,2)(2,0)(4,0)",
    }),
    (x, _, z) =>
      stretches([z, ...x], { 0: [1, 2], 1: [1, 4], 2: [2, 2] }) &&
      x.every((to, i) => [z, ...x][i] === to || ["01", "12", "20", "40"].includes(`${[z, ...x][i]}${to}`)),
  ],
]);

for (const [tag, extreme] of [["minimumArg", Math.min], ["maximumArg", Math.max]] as const) {
  const positions = (terms: number[], rank: string) => {
    const all = terms.flatMap((term, i) => term === extreme(...terms) ? i : []);
    return rank === "first" ? all.slice(0, 1) : rank === "last" ? all.slice(-1) : all;
  };
  holdsTo(tag, [
    [xml(tag, { list, condition: "(eq,y)" }), (x, y) => positions(x, "any").includes(y)],
    ...["any", "first", "last"].flatMap((rank): Form[] => [
      [
        xml(`${tag} rank="${rank}"`, { list, condition: "(ne,y)" }),
        (x, y) => positions(x, rank).some((i) => i !== y),
      ],
      [
        xml(`${tag} rank="${rank}"`, { 'list startIndex="1"': "z x[0][] add(y,1)", condition: "(in,2..3)" }),
        ([a, b], y, z) => positions([z, a, b, y + 1], rank).some((i) => i === 1 || i === 2),
      ],
    ]),
  ]);
}

Deno.test("packing and sequence constraints with parts that do not fit are refused", async () => {
  const refused = (constraint: string, reason: string) =>
    assertRefused(xcsp3('<array id="x" size="[3]">0..2</array>', constraint), reason, "line 3");
  await refused(xml("binPacking", { list: "x[]", sizes: "1 2", condition: "(le,1)" }), "3 sizes");
  await refused(xml("binPacking", { list: "x[]", sizes: "1 2 3" }), "needs a <condition>");
  await refused(
    xml("knapsack", { list: "x[]", weights: "1x3", profits: "2x3", condition: "(le,1)" }),
    "2 conditions",
  );
  await refused(xml("stretch", { list: "x[]", values: "0 1", widths: "1..2" }), "2 widths");
  await refused(xml("precedence", "add(x[0],1) x[1]"), "needs <values>");
  await refused(xml('maximumArg rank="middle"', { list: "x[]", condition: "(eq,1)" }), "middle");
});
