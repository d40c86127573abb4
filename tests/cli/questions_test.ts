// The commands and flags for catalogues, parts, families and feature models.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { json, run } from "./in_process.ts";
import { market } from "./support.ts";

const LAPTOPS = `id,name,maker,price,weight,released
1,Alto,Acme,"$1,000",1.4kg,14/03/2023
2,Brio,Acme,"$1,040",990 g,02/01/2024
3,Cello,Bolt,"$1,500",0.8kg,20/06/2022
4,Duo,Bolt,"$1,600",2kg,01/05/2024
`;
const CHEAP_THEN_LIGHT = ["--prefer", "min:price", "--prefer", "min:weight"];

const PC = {
  data: {
    cpus: [{ name: "Kestrel", socket: "AM5", price: 300, colour: "grey" }, {
      name: "Osprey",
      socket: "AM4",
      price: 90,
    }],
    boards: { key: "name", rows: [{ name: "Keel", socket: "AM5" }, { name: "Oak", socket: "AM4" }] },
  },
  variables: { cpu: { from: "cpus" }, board: { from: "boards" } },
  constraints: [{ name: "socket", rule: "cpu.socket == board.socket" }],
  prefer: [{ name: "cost", minimize: "cpu.price" }],
};

const ROTA = {
  data: { people: ["Ana", "O'Neil"], days: { min: 1, max: 8 } },
  variables: { shift: { for: ["people", "days"], values: ["off", "early"] } },
  constraints: [{ name: "cover", for: "d in days", rule: "any(shift[p][d] == 'early' for p in people)" }],
};

const CAR =
  "features\n  Car\n    mandatory\n      Engine\n    optional\n      Gps\n      Wings\nconstraints\n  !Wings\n";

const names = (list) => list.map(({ solution }) => solution.name);
const squeezed = ({ out }) => out.replace(/ +/g, " ");

async function withFile(text, use) {
  const path = await Deno.makeTempFile();
  try {
    await Deno.writeTextFile(path, text);
    return await use(path);
  } finally {
    await Deno.remove(path);
  }
}

Deno.test("a shopper's flags work on prices, units and dates", async () => {
  const list = async (...args) => names(await json([...args, "-"], LAPTOPS));
  assertEquals(await list("--prefer", "min:price~5%", "--prefer", "min:weight", "--top", "1"), ["Brio"]);
  assertEquals(await list("pareto", ...CHEAP_THEN_LIGHT), ["Alto", "Brio", "Cello"]);
  assertEquals(await list("--prefer", "min:weight", "--distinct-by", "maker"), ["Cello", "Brio"]);
  assertEquals(await list("--given", "released=2024-01-01..", "--given", "price=..1500", "--top", "9"), [
    "Brio",
  ]);
});

Deno.test("--show picks the columns, and a date's score is the date", async () => {
  const args = ["-", "--prefer", "max:released", "--top", "1", "--show", "name,price * 2"];
  assertEquals(
    squeezed(await run(args, { input: LAPTOPS })),
    "# name price * 2 maximize released\n1 Duo 3200 01/05/2024\n",
  );
  assertEquals((await json(args, LAPTOPS))[0].shown, ["Duo", 3200]);
});

Deno.test("counts and options report what --of names", async () => {
  assertEquals(await json(["counts", "-", "--of", "maker", "--where", "price > 1000"], LAPTOPS), {
    maker: [{ value: "Acme", count: "1" }, { value: "Bolt", count: "2" }],
  });
  assertEquals(await json(["options", "-", "--of", "board.socket", "--given", "cpu.price=..100"], PC), {
    "board.socket": ["AM4"],
  });
});

Deno.test("why-not says what a choice costs, or what rules it out", async () => {
  const { code, out } = await run(["why-not", "-", "board=Keel"], { input: PC });
  assertEquals(code, 0);
  assertStringIncludes(out, "The best solution with board = Keel loses on cost: 300 against 90.");
  assertMatch(
    (await run(["why-not", "-", "board=Keel", "--given", "cpu.name=Osprey"], { input: PC })).out,
    /^No solution has board = Keel[^]*"socket"[^]*cpu.socket = AM4 and board.socket = AM5/,
  );
});

Deno.test("a part has its name and the attributes in use, and a criterion its name", async () => {
  const out = squeezed(await run(["-", "--given", "cpu.socket=AM5"], { input: PC }));
  assertMatch(
    out,
    /cpu Kestrel \(#0\) socket AM5, price 300\nboard Keel socket AM5\n\ncriterion score\ncost 300\n$/,
  );
});

Deno.test("a family of two indexes is a grid, in blocks where it is too wide", async () => {
  assertEquals(
    squeezed(await run(["-", "--given", "shift[O'Neil][2]=off"], { input: ROTA, columns: 40 })),
    "shift 1 2 3 4\nAna off early off off\nO'Neil early off early early\n\n" +
      "shift 5 6 7 8\nAna off off off off\nO'Neil early early early early\n",
  );
});

Deno.test("a conflict names the repetition", async () => {
  const { out } = await run([
    "explain",
    "-",
    "--given",
    "shift[Ana][6]=off",
    "--given",
    "shift[O'Neil][6]=off",
  ], { input: ROTA });
  assertStringIncludes(out, '  - "cover" for d = 6: ');
});

Deno.test("convert writes ranges and attributes into the model", async () => {
  const flags = ["--given", "cpu.price=100..", "--given", "board.socket=AM5,AM4"];
  const { out } = await run(["convert", "-", "--to", "json", ...flags], { input: PC });
  assertEquals((await json(["-", "--top", "9"], out)).map(({ solution }) => solution), [{
    cpu: 0,
    board: "Keel",
  }]);
});

Deno.test("options shows a feature model as its tree", async () => {
  assertEquals(
    (await run(["options", "-"], { input: CAR })).out,
    "feature   group      state\nCar                  core\n  Engine  mandatory  core\n" +
      "  Gps     optional   open\n  Wings   optional   dead\n\n4 features: 2 core, 1 dead, 1 open.\n",
  );
});

Deno.test("a product is the tree of the features that it has", async () => {
  const { out } = await run(["-", "--given", "Gps=true"], { input: CAR });
  assertEquals(out, "3 of 4 features\nCar\n  Engine\n  Gps\n");
});

Deno.test("output fits the terminal, and keeps the columns that are ranked", async () => {
  const long = `min:${Array(200).fill("price").join(" + ")}`;
  const commands = [["solve"], ["explain"], ["options"], ["counts"], ["pareto"], ["why-not", "maker=Bolt"]];
  for (const [command, ...rest] of commands) {
    const { code, out } = await run([command, "-", ...rest, "--prefer", long, "--prefer", "min:weight"], {
      input: LAPTOPS,
      columns: 44,
    });
    assert(code === 0 && out.split("\n").every((line) => line.length <= 44), out);
  }
  const { out, err } = await run(["-", "--top", "2", "--prefer", "max:released"], {
    input: LAPTOPS,
    columns: 30,
  });
  assertMatch(out, /^# +id +name +maker +released\n/);
  assertEquals(err, "No room for price and weight; --show picks columns.\n");
});

Deno.test("warnings go to standard error, and name the flag", async () => {
  const { code, out, err } = await run(["count", "-", "--where", "maker == false"], { input: LAPTOPS });
  assertEquals([code, out], [0, "0\n"]);
  assertMatch(err, /^warning: --where: .*never hold/);
});

Deno.test("the rules that a reader wrote draw no warning, but the flags beside them do", async () => {
  const input = `<instance format="XCSP3" type="CSP"><variables><var id="x">1 3 5</var></variables>
    <constraints><intension>or(eq(add(x,1),9),ne(x,3))</intension></constraints></instance>`;
  assertEquals(await run(["count", "-"], { input }), { code: 0, out: "2\n", err: "" });
  assertMatch((await run(["count", "-", "--where", "x > 5"], { input })).err, /^warning: --where: [^\n]*\n$/);
});

Deno.test("a stopped search says what is still possible", async () => {
  const { variables, constraints } = market();
  const input = {
    variables: { ...variables, spare: [true, false] },
    constraints,
    prefer: [{ name: "profit", maximize: "p0 > 0 && !spare ? 8011 : 7657" }],
  };
  const { code, err } = await run(["-", "--algorithm", "bnb", "--node-limit", "500"], { input });
  assertEquals(code, 3);
  assertStringIncludes(err, "profit: 7657 so far; at most 8011 is possible.");
});

Deno.test("a time limit that ends while compiling still leaves JSON", async () => {
  const limited = (...args) => run(["-", "--time-limit", "0", "--json", ...args], { input: market() });
  const [one, list] = [await limited(), await limited("--top", "2")];
  assertEquals([one.code, JSON.parse(one.out).status, list.code, list.out], [3, "unknown", 3, "[]\n"]);
});

Deno.test("the time limit covers the writing out of repeated rules", async () => {
  const input = JSON.stringify({
    data: { stops: { min: 1, max: 500 } },
    variables: { at: { for: "stops", values: { min: 1, max: 500 } } },
    // A reading that went on to the end would find the second rule's fault.
    constraints: [{ for: "i in stops, j in stops", rule: "i < j -> abs(at[i] - at[j]) != j - i" }, "nothing"],
  });
  const { code, out } = await run(["-", "--time-limit", "0.01", "--json"], { input });
  assertEquals([code, JSON.parse(out).status], [3, "unknown"]);
});

Deno.test("configure narrows a catalogue by its kinds first, and Enter leads to the best row", async () => {
  const rows = Array.from(
    { length: 200 },
    (_, i) => `${i},item ${i},${i % 7},kind ${i % 3},${(i * 37 + 11) % 200}`,
  );
  await withFile(`id,name,size,kind,price\n${rows.join("\n")}`, async (path) => {
    const { out, err } = await run(["configure", path, "--prefer", "min:price", "--json"], {
      input: "\n".repeat(9),
    });
    assertEquals(JSON.parse(out).solution.price, 0);
    assertEquals(err.match(/^\w+\?$/gm), ["kind?", "size?", "name?"]);
    const skipped = await run(["configure", path, "--json"], { input: "-\n=5\nf\n" });
    assertEquals(JSON.parse(skipped.out).solution.id, 5);
  });
});

Deno.test("Enter takes the best value of a range and of a part", async () => {
  const variables = {
    ...PC.variables,
    kg: { min: 0.5, max: 60, step: 0.25 },
    n: { min: 0.1, max: 0.4, step: 0.1 },
  };
  await withFile(
    JSON.stringify({ ...PC, variables, prefer: [...PC.prefer, { maximize: "kg" }] }),
    async (path) => {
      const { out } = await run(["configure", path, "--json"], { input: "\n\n3\n" });
      assertEquals(JSON.parse(out).solution, { cpu: 1, board: "Oak", kg: 60, n: 0.3 });
    },
  );
});
