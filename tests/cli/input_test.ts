import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { readdirSync } from "node:fs";
import { parseChoice, parseCriterion, parseNames } from "../../cli/input/values.ts";
import { ModelView } from "../../advisor/words/model_view.ts";
import config from "../../deno.json" with { type: "json" };
import { noShared, shared } from "../shared.ts";
import { CAMERA, json, run } from "./support.ts";

const odd = new ModelView({
  variables: {
    mixed: ["3", 3, "true", true, null, "007", 7, 2.5, ""],
    text: ["3", "a", "b", "a,b", "b,c", "x=y", "two words", "null"],
    "a=b": [1, 2],
    a: ["b=9"],
    "min:x": [1, 2],
    "fuel use": { min: -5, max: 5 },
    span: ["1..2", "x"],
    price: ["$339.00", "$5", "USD 339"],
  },
});

Deno.test("typed values are matched to the variable's own", () => {
  const cases = {
    "mixed=3": [3],
    'mixed="3"': ["3"],
    "mixed=true,'true',null": [true, "true", null],
    "mixed=007,7,2.50": ["007", 7, 2.5],
    "mixed=": [""],
    "mixed=none": [null],
    "price=339,$5": [339, "$5"],
    "text=3,null": ["3", "null"],
    "text=a,b": ["a,b"],
    'text="a","b"': ["a", "b"],
    "text=a,b,c": ["a", "b,c"],
    "text = x=y, two words": ["x=y", "two words"],
    "fuel use=-5": [-5],
  };
  for (const [text, values] of Object.entries(cases)) {
    assertEquals(parseChoice(text, odd).wanted, values, text);
  }
});

Deno.test("names may hold the separators", () => {
  assertEquals(parseChoice("a=b=2", odd), { name: "a=b", wanted: [2] });
  assertEquals(parseChoice("a=b=9", odd), { name: "a", wanted: ["b=9"] });
  assertEquals(parseCriterion("a=b", odd), "a=b");
  assertEquals(parseCriterion("min:x=2,1", odd), { var: "min:x", order: [2, 1] });
  assertEquals(parseCriterion("max:fuel use", odd), { maximize: "`fuel use`" });
  assertEquals(parseCriterion("satisfy:mixed==3", odd), { satisfy: "mixed==3" });
});

Deno.test("ranges, tolerances and lists of names are read", () => {
  const cases = {
    "fuel use=-2..3": { min: -2, max: 3 },
    "fuel use=0..": { min: 0 },
    "fuel use=..2.5": { max: 2.5 },
    "text=2024-01-01..2024-06-30": { min: "2024-01-01", max: "2024-06-30" },
    "span=1..2": ["1..2"],
  };
  for (const [text, wanted] of Object.entries(cases)) {
    assertEquals(parseChoice(text, odd).wanted, wanted, text);
  }
  assertEquals(parseCriterion("min:fuel use~5%", odd), { minimize: "`fuel use`", within: "5%" });
  assertEquals(parseCriterion("max:2 * a ~ 50", odd), { maximize: "2 * a", within: 50 });
  assertEquals(parseCriterion("max:a == '~5'", odd), { maximize: "a == '~5'" });
  assertEquals(parseNames("a, fuel use", odd), ["a", "fuel use"]);
  assertEquals(parseNames("min(a, 2)", odd), ["min(a, 2)"]);
});

Deno.test("__proto__ is a name like any other", async () => {
  const { solution } = await json(["-", "--given", "__proto__=2"], '{"variables": {"__proto__": [1, 2]}}');
  assertEquals(Object.entries(solution), [["__proto__", 2]]);
});

Deno.test("a CSV table is read from the model's folder", async () => {
  assertEquals(await json(["count", "tests/cli/with_table.json"]), "3");
});

Deno.test("an ambiguous number names the flag that settles it", async () => {
  const input = 'part,kg\nlens,"1,250"\n';
  assertStringIncludes((await run(["-"], { input })).err, "--decimal");
  assertEquals((await json(["-", "--decimal", ","], input)).solution.kg, 1.25);
});

Deno.test("bad input gets one line that says where and what, and exits with 2", async () => {
  const cases = [
    [["examples/camra.json"], /camra.json: no such file; did you mean "camera.json"/],
    [["examples"], /folder/],
    [["cuont", CAMERA], /unknown command "cuont"; did you mean "count"/],
    [["explain"], /needs a FILE/],
    [[CAMERA, "--prefr", "zoom"], /did you mean "--prefer"/],
    [[CAMERA, "--top", "0"], /--top: expected/],
    [[CAMERA, "--top", "--json"], /--top needs/],
    [["count", CAMERA, "--top", "1"], /applies to solve/],
    [[CAMERA, "--algorithm", "stagd"], /--algorithm: .*did you mean "staged"/],
    [[CAMERA, "--where", "zom == 1"], /--where: at column 1 .*did you mean "zoom"/],
    [[CAMERA, "--prefer", "zoom=opticl"], /--prefer zoom=opticl: .*did you mean "optical"/],
    [[CAMERA, "--given", "zoon=optical", "--top", "1", "--json"], /--given: .*did you mean "zoom"/],
    [["convert", CAMERA, "--to", "json", "--given", "pixels=4"], /--given: 4 is not a value/],
    [["alternatives", CAMERA, "--before", "0,1", "--before", "1,0"], /cycle: pixels -> zoom -> pixels/],
    [["why-not", CAMERA], /needs a choice/],
    [["why-not", CAMERA, "zoom=opticl"], /why-not: .*did you mean "optical"/],
    [["whynot", CAMERA, "zoom=optical"], /did you mean "why-not"/],
    [[CAMERA, "--given", "grams<=400"], /name=min\.\.max/],
    [[CAMERA, "--given", "grams=..400", "--given", "grams=600"], /has a range/],
    [[CAMERA, "--show", "zom"], /--show: .*did you mean "zoom"/],
    [["counts", CAMERA, "--of", "zom"], /--of: .*did you mean "zoom"/],
    [[CAMERA, "--distinct-by", "zom"], /--distinct-by: .*did you mean "zoom"/],
    [[CAMERA, "--prefer", "min:grams~lots"], /--prefer min:grams~lots: /],
    [["-"], /standard input: line 2: Invalid JSON/, '{\n"variables": }'],
    [["-", "--prefer", "a=1", "--where", "a"], /standard input: variables: /, '{"variables": null}'],
    [["-"], /constraints\[0\]: .*unknown variable/, { variables: { a: [1] }, constraints: ["b > 1"] }],
  ];
  for (const [args, message, input] of cases) {
    const { code, out, err } = await run(args, { input });
    assertEquals([code, out], [2, ""], err);
    assertMatch(err, /^error: .*\n$/);
    assertMatch(err, message);
  }
});

Deno.test("without read permission it says to add -R, and help still works", async () => {
  for (const args of [[CAMERA], ["count", "-"]]) {
    const { code, err } = await run(args, { permissions: [], input: { variables: {} } });
    assertEquals(code, 2);
    assertStringIncludes(err, "add -R");
  }
  assertMatch((await run(["--help"], { permissions: [] })).out, /Usage: lexcsp/);
  assertEquals((await run(["--version"], { permissions: [] })).out, `lexcsp ${config.version}\n`);
});

Deno.test("a file may be called as a command is", async () => {
  const cwd = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(`${cwd}/pareto`, '{ "variables": { "x": [7] } }');
    const cli = import.meta.resolve("../../cli.ts");
    const args = ["run", "-R", "--no-config", cli, "pareto", "--json"];
    const { stdout } = await new Deno.Command(Deno.execPath(), { args, cwd }).output();
    assertEquals(JSON.parse(new TextDecoder().decode(stdout)).solution, { x: 7 });
  } finally {
    await Deno.remove(cwd, { recursive: true });
  }
  assertStringIncludes((await run(["pareto"])).err, "pareto needs a FILE");
});

Deno.test("every real instance solves", { ignore: noShared }, async () => {
  const files = readdirSync(shared("data"), { recursive: true }).filter((file) =>
    /\.(xml|dimacs|csv)$/.test(file)
  );
  const failures: string[] = [];
  const solveRest = async () => {
    for (let file; (file = files.pop());) {
      const { code, err } = await run([shared(`data/${file}`), "--node-limit", "1000000"]);
      if (code > 1 || err) failures.push(`${file}: ${err}`);
    }
  };
  await Promise.all([solveRest(), solveRest()]);
  assertEquals(failures, []);
});
