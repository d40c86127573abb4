import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, ModelError, solve } from "../../mod.ts";
import { readModel } from "../../formats/mod.ts";
import { assertRefused } from "./support.ts";

const CLEAN = 'name,code,kg,zoom\n"Alto, 2",007,1.5,3\nBrio,12,0.25,\n';

async function column(cells: string[], delimiter = ";") {
  return (await readModel(`k${delimiter}v\n${cells.map((cell) => `a${delimiter}${cell}\n`).join("")}`))
    .variables.v;
}

Deno.test("a catalogue's columns are variables and its rows the solutions", async () => {
  assertEquals(await readModel(CLEAN), {
    variables: { name: ["Alto, 2", "Brio"], code: ["007", "12"], kg: [1.5, 0.25], zoom: [3, null] },
    constraints: [{
      name: "catalogue",
      scope: ["name", "code", "kg", "zoom"],
      allow: [["Alto, 2", "007", 1.5, 3], ["Brio", "12", 0.25, null]],
    }],
  });
  assertEquals((await readModel("oil,price\nShell,4\nEsso,5\nTotal,6\n")).variables.price, [4, 5, 6]);
  assertEquals(compile(await readModel("a,b\n1,2\n1,2.0\n1,3\n")).count(), 2n);
});

Deno.test("a catalogue reads the same as spreadsheets and people save it", async () => {
  const variants = [
    "name;code;kg;zoom\nAlto, 2;007;1,5;3\nBrio;12;0,25;\n",
    "name\tcode\tkg\tzoom\nAlto, 2\t007\t1.50\t3\nBrio\t12\t.25\t\n",
    "name|code|kg|zoom\nAlto, 2|007|1.5|3\nBrio|12|2.5E-01|\n",
    "| name | code | kg | zoom |\n|:---|---|--:|----|\n| Alto, 2 | 007 | 1.5 | 3 |\n| Brio | 12 | 0.25 | |\n",
    "sep=;\nname;code;kg;zoom\nAlto, 2;007;1.5;3\nBrio;12;0.25;\n",
    'sep=^\nname^code^kg^zoom\n "Alto, 2"^ "007"^1.5^3\nBrio^12^0.25^\n',
    "# by hand\nsep=]\nname]code]kg]zoom\nAlto, 2]007]1.5]3\nBrio]12]0.25]\n",
    `# made by tool, v1, in May, for us\n${CLEAN}`,
    `#made,by,a,tool\n# 6" nails; "more\n\n${CLEAN}# end, of, the, list\n`,
    `Cameras\n\n${CLEAN}`,
    `Item,,Specification,\n${CLEAN}`,
    `${CLEAN}Total,,1.75,\n`,
    `Cameras,,,\nAs of May, by weight\n,,,\n${CLEAN},,,\n\n`,
    'name , code , kg , zoom\n  "Alto, 2" , "007", 1.5 , 3 \n\n Brio , 12 , 0.25 ,  \n',
    ',name,code,kg,zoom,\n,"Alto, 2",007,1.5,3,\n,Brio,12,0.25,,\n',
    '"name","code","kg","zoom"\n"Alto, 2","007","1,5","3"\n"Brio","12","0,25",""\n',
  ];
  for (const text of variants) assertEquals(await readModel(text), await readModel(CLEAN), text);
});

Deno.test("a column is numbers, booleans or text as a whole", async () => {
  assertEquals(await column(["1.234,5", "2.000", "−3", "1\xa0000"]), [1234.5, 2000, -3, 1000]);
  assertEquals(await column(['"1,234"', "2.5"], ","), [1234, 2.5]);
  assertEquals(await column(["80,000", "4,25,000"]), [80_000, 425_000]);
  assertEquals(await column(["1.234"], ","), [1.234]);
  assertEquals(await column(["TRUE", "", "false"]), [true, false, null]);
  assertEquals(await column(["911", "Boxster", "Cayman"]), ["911", "Boxster", "Cayman"]);
  assertEquals(await column(["caf\u00e9", "cafe\u0301"]), ["café"]);
  assertEquals(await column(["12E3", "14E1"]), ["12E3", "14E1"]);
  assertEquals(await column(["1", "9007199254740993"]), ["1", "9007199254740993"]);
});

Deno.test("odd headers are kept, in their order", async () => {
  const model = await readModel(",__proto__,2020,2019\n0,a,1,2\n1,b,2,1\n");
  assertEquals(model.prefer, ["column1", "__proto__", "2020", "2019"]);
  assertEquals(solve(model).scores, [0, 0, 0, 0]);
  assertEquals((await readModel("colour\nred\ncyan\n")).variables, { colour: ["red", "cyan"] });
});

Deno.test("a header may start with #", async () => {
  const names = async (text) => Object.keys((await readModel(text)).variables);
  assertEquals(await names("# made by tool, v1\na,b\n1,2\n3,4\n"), ["a", "b"]);
  assertEquals(await names("# made by tool,v1\na,b\nx,y\n"), ["a", "b"]);
  assertEquals(await names("#,name\nA,red\n"), ["#", "name"]);
  assertEquals(await names("#,name\n#1,red\n#2,blue\n"), ["#", "name"]);
  assertEquals(await names("# a note\n#id,name\n1,red\n"), ["#id", "name"]);
  assertEquals(await names("# of cores,name\n8,Alto\n"), ["# of cores", "name"]);
  assertEquals(await names("# x, y\n1,2\n"), ["# x", "y"]);
  await assertRefused("# one\n# two\na,b\n1,2\n3,4\n5\n", "has 1 cell", "line 6");
});

Deno.test("two numbers with a comma between them are not a decimal", async () => {
  const sizes = async (text, options) => (await readModel(text, options)).variables.size;
  assertEquals(await sizes('price,size\n9.5,"7680,4320"\n8,"1366,768"\n'), ["7680,4320", "1366,768"]);
  assertEquals(await sizes('price,size\n9.5,"2,16"\n8,"2,512"\n7,333\n'), ["2,16", "2,512", 333]);
  assertEquals(await sizes('price,size\n9.5,"2,16"\n', { decimal: "." }), ["2,16"]);
  assertEquals(await sizes("price;size\n9.5;1920,1080\n"), ["1920,1080"]);
  assertEquals(await sizes("price;size\n9,5;1920,1080\n8;1366,768\n"), ["1920,1080", "1366,768"]);
  assertEquals(await sizes('id,size\n1,"6.5,26"\n2,"9,30"\n3,25.6\n'), ["6.5,26", "9,30", 25.6]);
  assertEquals(await sizes('price,size\n$9.50,"2,16"\n'), ["2,16"]);
  assertEquals(await sizes("price;size\n9,05;5,6000\n8;2,800\n"), ["5,6000", "2,800"]);
  assertEquals(await sizes("usb;size\n3.1;2,5\n"), [2.5]);
  assertEquals(await sizes('usb,size\n3.1,"2,5"\n3.2,"4,05"\n'), [2.5, 4.05]);
  assertEquals(await sizes("id;size\n1;0,1250\n2;1,3333\n"), [0.125, 1.3333]);
});

/** The variables of a catalogue, and the warnings of its reader. */
async function guesses(text, options) {
  const warnings = [];
  const onWarning = ({ path, reason }) => warnings.push(`${path}: ${reason}`);
  return { ...(await readModel(text, { ...options, onWarning })).variables, warnings };
}

Deno.test("a line is never left out on a guess without a warning, and the header's line settles it", async () => {
  const cases = [
    ["# Model,Brand\nA1,Acme\nB2,Bolt\n", 1, "# Model", 'line 1: "# Model,Brand" is taken for the header'],
    ["# The model's name,Price\nA1,$5\nB2,$6\n", 1, "# The model's name", "taken for the header"],
    ["# made by tool,v1\na,b\nx,y\n", 2, "a", "left out as a comment"],
    ["Cameras\n\na,b\n1,2\n", 3, "a", 'line 1: "Cameras" is left out as a title'],
    ["# note\na,b\n1,2\n# 3,4\n", 2, "a", 'line 4: "# 3" is left out as a comment'],
  ];
  for (const [text, header, first, warning] of cases) {
    const [guessed, told] = [await guesses(text), await guesses(text, { header })];
    assertEquals([guessed, told].map((read) => Object.keys(read)[0]), [first, first]);
    assertStringIncludes(guessed.warnings.join(), warning);
    assertEquals(told.warnings, []);
  }
  assertEquals((await guesses(cases[0][0], { header: 2 })).A1, ["B2"]);
  assertEquals((await guesses(cases[2][0], { header: 1 })).v1, ["b", "y"]);
  assertEquals((await guesses(cases[4][0], { header: 2 })).b, [2, 4]);
  assertEquals((await guesses("sep=^\nx\na^b\n1^2\n", { header: 3 })).b, [2]);
  assertEquals((await guesses("# made by tool, v1\na,b\n1,2\n")).warnings, []);
  assertStringIncludes((await guesses(`${CLEAN}Total,,1.75,\n`)).warnings[0], '"Total" is left out');
  await assertRefused(CLEAN, "number of a line", "header", { header: 9 });
});

Deno.test("a comma that could go either way is warned of, and an option wins", async () => {
  const prices = "price;inch;bluetooth\n1299,99;13.3;5.1\n999,95;15.6;5.2\n";
  for (const decimal of [undefined, ","]) {
    const read = { price: [1299.99, 999.95], inch: [13.3, 15.6], bluetooth: [5.1, 5.2], warnings: [] };
    assertEquals(await guesses(prices, { decimal }), read);
  }
  const cities = "city;lat\nBerlin;52,5200\nMunich;48,137\n";
  assertEquals((await guesses(cities)).lat, [52.52, 48.137]);
  assertStringIncludes((await guesses(cities)).warnings[0], 'line 2, column 2: "52,5200" in "lat"');
  assertEquals((await guesses(cities, { decimal: "," })).warnings, []);
  const screens = "preis;res\n199,99;1920,1080\n299,5;2560,1440\n";
  const read = { preis: [199.99, 299.5], res: ["1920,1080", "2560,1440"] };
  const { warnings, ...guessed } = await guesses(screens);
  assertEquals([guessed, warnings.length], [read, 1]);
  assertEquals(await guesses(screens, { text: ["res"] }), { ...read, warnings: [] });
  assertEquals((await guesses(screens, { decimal: "," })).res, [1920.108, 2560.144]);
  assertEquals((await guesses("id;sum\n1;1299,9900\n2;15,5000\n")).sum, [1299.99, 15.5]);
  await assertRefused(screens, 'did you mean "res"', "text", { text: ["rez"] });
});

Deno.test("JSON records are a catalogue, in an array or one to a line", async () => {
  const records = [{ name: "Alto, 2", code: "007", kg: 1.5, zoom: 3 }, {
    name: "Brio",
    kg: 0.25,
    code: "12",
  }];
  const texts = [
    JSON.stringify(records, null, 2),
    records.map((record) => JSON.stringify(record)).join("\r\n"),
  ];
  for (const text of texts) {
    assertEquals(await readModel(text), await readModel(CLEAN));
    const model = JSON.stringify({ data: { l: { csv: "l.json" } }, variables: { x: { from: "l" } } });
    assertEquals((await readModel(model, holding(text))).data.l.rows, records);
  }
  const nested = await readModel('[{"screen":{"inches":13},"tags":["a","b"],"note":""}]');
  assertEquals(nested.variables, { "screen.inches": [13], tags: ["a, b"], note: [null] });
  await assertRefused('{"a":1}\n{"a":2}\n3', "to open a record", "line 3");
  await assertRefused('[{"a":1},\n{"a":"*"}]', "any value", 'line 2, key "a"');
  await assertRefused('[{"a":1},{"a":2}', "Invalid JSON");
  await assertRefused("[{}]", "empty");
});

Deno.test("an ambiguous number is refused until the decimal mark is named", async () => {
  const text = "part;price\nlens;900\nbody;1,234\n";
  await assertRefused(text, "may be 1234 or 1.234", "line 3, column 2");
  assertEquals((await readModel(text, { decimal: "," })).variables.price, [900, 1.234]);
  assertEquals((await readModel(text, { decimal: "." })).variables.price, [900, 1234]);
  assertEquals((await readModel("kg;price\n0,5;1.234\n")).variables.price, [1234]);
  await assertRefused("a;b\nx;1.234\n", "ambiguous");
  await assertRefused('a,b\nx,"1,234"\n', "ambiguous");
  await assertRefused("a;b\nx;1.5\ny;2,5\n", "decimal comma", "line 3, column 2");
  await assertRefused("a;b\nx;1.5\n", "decimal mark", "line 2, column 2", { decimal: "," });
});

Deno.test("maximising a column of numbers with one word in it names the word", async () => {
  const model = await readModel("car,hwy\na,30\nb,ask\nc,41\n");
  assertThrows(() => solve(model, { prefer: [{ maximize: "hwy" }] }), ModelError, "ask");
});

Deno.test("a broken catalogue is refused at its line", async () => {
  await assertRefused('a,b\n"two\nlines",1\nx,2\ny,3,4\n', "has 3 cells", "line 5");
  await assertRefused("a,b,c\n1,2,3\n4,5,6\n7,8", "has 2 cells", "line 4");
  await assertRefused("a,b\n1,2,3\n4,5,6\n", "has 3 cells", "line 2");
  await assertRefused("price\n1,5\n2,5\n", "has 2 cells", "line 2");
  await assertRefused('a,b\n1,2\n"open,3\n4,5\n', "never closed", "line 3");
  await assertRefused('a,b\n1,2\n"6" nail",3\n', "closing quote", "line 3");
  await assertRefused("a,a\n1,2\n", 'Two columns are called "a"', "line 1, column 2");
  await assertRefused("a,b\n1,*\n", "any value", "line 2, column 2");
  await assertRefused("name,mass\n,kg\na,1\nb,2\n", "looks like a unit", "line 2, column 2");
  await assertRefused(`a,b${"\n".repeat(5_000_001)}`, "limit of 5000000 lines");
  await assertRefused("hello world", "no rows");
});

const VARIABLES = { code: ["007", "3", 7], n: { min: 1, max: 2000 }, kg: [1.25, null], on: [false, true] };
const withTable = (entry: object = { csv: "t.csv" }) =>
  JSON.stringify({ variables: VARIABLES, constraints: ["on", entry] });
const holding = (text: string) => ({ open: () => Promise.resolve(text) });

Deno.test("the cells of a csv constraint are matched to the domains", async () => {
  const options = holding("code;n;kg;on\n007;3;1,250;TRUE\n3;1,234;;*\n7;3.0;*;false\n");
  assertEquals((await readModel(withTable({ name: "parts", csv: "t.csv" }), options)).constraints, ["on", {
    name: "parts",
    scope: ["code", "n", "kg", "on"],
    allow: [["007", 3, 1.25, true], ["3", 1234, null, "*"], [7, 3, "*", false]],
  }]);
  assertEquals(compile(await readModel(withTable(), holding("code,n\n"))).count(), 0n);
});

Deno.test("a bad csv constraint names the file, the line and the column", async () => {
  await assertRefused(
    withTable(),
    '"07" is not a value of "code"',
    "t.csv, line 3, column 2",
    holding("n,code\n1,7\n1,07"),
  );
  await assertRefused(withTable(), "cannot be null", "t.csv, line 2, column 1", holding("n,code\n,7\n"));
  await assertRefused(
    withTable(),
    'did you mean "code"',
    "t.csv, line 1, column 2",
    holding("n,cdoe\n1,7\n"),
  );
  await assertRefused(withTable(), '"open" option', "constraints[1].csv");
  await assertRefused(withTable(), "gone", "constraints[1].csv", {
    open: () => Promise.reject(new Error("gone")),
  });
  await assertRefused(
    withTable({ csv: "t.csv", scope: [] }),
    "Unknown key",
    "constraints[1].scope",
    holding(""),
  );
});

Deno.test("unclear numbers in a list's file matter only in a column that the model names", async () => {
  const open = () => Promise.resolve('price,sold,size\n2,"1,234","1,5"\n1,"2,500",2.5\n');
  const read = (minimize) =>
    readModel(
      JSON.stringify({
        data: { l: { csv: "l.csv" } },
        variables: { x: { from: "l" } },
        prefer: [{ minimize }],
      }),
      { open },
    );
  const problem = compile(await read("x.price"));
  assertEquals(problem.solve({ show: ["x.sold", "x.size"] }).shown, ["2,500", "2.5"]);
  assertThrows(() => problem.solve({ where: ["x.sold > 2"] }), ModelError, "may be 1234 or 1.234");
  await assertRejects(() => read("x.sold"), ModelError, "l.csv, line 2, column 2");
  await assertRejects(() => read("x.size"), ModelError, "decimal comma");
});
