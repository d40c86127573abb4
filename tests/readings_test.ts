import { assertEquals, assertThrows } from "@std/assert";
import { compile, ModelError, solve } from "../mod.ts";
import { readColumn } from "../model/readings/column.ts";

const read = (...cells) => cells.map((cell) => readColumn(cells).numbers.get(cell));
const refused = (cells, message) => assertThrows(() => readColumn(cells), ModelError, message);
const day = (iso) => Date.parse(iso) / 86_400_000;

Deno.test("prices are read with their currency on either side and either decimal mark", () => {
  assertEquals(read("$1,299.50", "USD 799", "5 USD", "US$ 6", "-$5", "$-6", "($7.25)", 8, "9", "$.50"), [
    1299.5,
    799,
    5,
    6,
    -5,
    -6,
    -7.25,
    8,
    9,
    0.5,
  ]);
  assertEquals(read("1.049,00 €", "EUR 12,5", "1\u202f200\xa0€", "99,- €"), [1049, 12.5, 1200, 99]);
  assertEquals(read("₹1,29,999", "Rs. 9,999", "Rs.500"), [129999, 9999, 500]);
  assertEquals(read("CHF 1'299.00"), [1299]);
  assertEquals(read("$1,299", "$2,499"), [1299, 2499]);
  assertEquals(read("1.049 €", "799 €"), [1049, 799]);
  assertEquals(read("$3.459"), [3.459]);
});

Deno.test("quantities are read in the column's commonest unit", () => {
  assertEquals(read("512GB", "1TB", "256 gb"), [512, 1000, 256]);
  assertEquals(read("512GB", "1TB", "1TB"), [0.512, 1, 1]);
  assertEquals(read("1TB", "512GB"), [1000, 512]);
  assertEquals(read("512MiB", "2GiB"), [512, 2048]);
  assertEquals(read("1.37kg", "2Kg", "920 g", "3 lbs", "1.5"), [1.37, 2, 0.92, 1.36078, 1.5]);
  assertEquals(read("2.4GHz", "3.1 GHz", "800MHz"), [2.4, 3.1, 0.8]);
  assertEquals(read('13.3"', "14 inches", "25.4 cm"), [13.3, 14, 10]);
  assertEquals(read("5,000 mAh", "4,500 mAh"), [5000, 4500]);
  assertEquals(read("1 MW", "2 MW", "5 mW"), [1, 2, 5e-9]);
  assertEquals(read("80%", "7.5 %", "0"), [80, 7.5, 0]);
  assertEquals(read("1 core", "8 cores"), [1, 8]);
});

Deno.test("quantities are read as listings write them", () => {
  assertEquals(read("50 sq ft", "60 sq. ft.", "1,200 sqft", "10 m²", "700 ft²"), [
    50,
    60,
    1200,
    107.639,
    700,
  ]);
  assertEquals(read("5000 mAh Battery", "6000mAh battery", "4 Ah"), [5000, 6000, 4000]);
  assertEquals(read("$12/night", "$15 per night", "$9 / Night", "$20 a night"), [12, 15, 9, 20]);
  assertEquals(read("£980 pcm", "£1,150pcm"), [980, 1150]);
  assertEquals(read("4.5/5", "4/5", "3 out of 5 stars"), [4.5, 4, 3]);
  assertEquals(read("1 h 5 min", "55 min", "2h 50m", "19h", "5m"), [65, 55, 170, 1140, 5]);
  assertEquals(read("1 day 2 h 30 min"), [1590]);
  assertEquals(read("5 ft 11 in", `6'2"`), [71, 74]);
  assertEquals(read("80,000", "4,25,000", "1,20,00,000"), [80_000, 425_000, 12_000_000]);
  refused(["£980 pcm", "£250 pw"], '"£980 pcm" and "£250 pw" are in different units');
  refused(["4/5", "9/10"], "different units");
  refused(["$900", "$800", "$5 million"], 'the text "$5 million"');
  for (const cell of ["3/4", "5 to 6", "2 m 5 kg", "8 GB 256 GB"]) {
    assertEquals(readColumn([cell]), undefined);
  }
});

Deno.test("times of day are minutes since midnight", () => {
  assertEquals(read("09:30", "9:05", "00:00", "24:00", "25:10"), [570, 545, 0, 1440, 1510]);
  assertEquals(read("9:30 am", "12:15 AM", "12 p.m.", "5pm", "10:00:30"), [570, 15, 720, 1020, 600.5]);
  refused(["09:30", "09:60"], 'the text "09:60"');
  refused(["59:30", "1:02:03"], "may count minutes or hours");
});

Deno.test("a time is a number wherever it is written", () => {
  const talk = compile({
    data: { talks: [{ from: "09:30", takes: "1 h" }, { from: "8:15", takes: "2 h" }] },
    variables: { talk: { from: "talks" }, start: { min: 480, max: 720, step: 15 }, slot: ["09:00", "10:30"] },
  });
  const starts = (query) => talk.counts(query).start.map(({ value }) => value);
  assertEquals(starts({ where: ["start >= '11:45'"] }), [705, 720]);
  assertEquals(starts({ where: ["start + 30 <= '08:45'"] }), [480, 495]);
  assertEquals(starts({ where: ["start in ['09:00', '9:15']"] }), [540, 555]);
  assertEquals(starts({ where: ["start in '09:00'..'09:15'"] }), [540, 555]);
  assertEquals(starts({ where: ["start == slot"] }), [540, 630]);
  assertEquals(starts({ where: ["start == talk.from + talk.takes"] }), [615, 630]);
  assertEquals(starts({ where: ["any(start == t.from for t in talks)"] }), [495, 570]);
  assertEquals(starts({ where: ["start == max('08:00', slot) - 15"] }), [525, 615]);
  assertEquals(starts({ given: { start: "10:00" } }), [600]);
  assertEquals(starts({ given: { start: { max: "8:15 am" } } }), [480, 495]);
  assertEquals(talk.solve({ prefer: [{ maximize: "slot" }] }).scores, [630]);
  assertThrows(() => starts({ where: ["start == talk.takes + talk.from"] }), ModelError, "not a number");
});

Deno.test("text equals the number that it lies between", () => {
  const phones = compile({
    data: { kits: [{ size: "8GB" }, { size: "1TB" }, { size: "16GB" }] },
    variables: { ram: ["8GB", "16GB", "8 gb", "N/A", "soldered"], kit: { from: "kits" }, n: [8, 9] },
    define: { memory: "ram" },
  });
  const rams = (query) => phones.options(query).ram;
  for (const rule of ["ram == 8", "8 == ram", "ram in [8, 9]", "ram == n", "memory == 8"]) {
    assertEquals(rams({ where: [rule] }), ["8GB", "8 gb"], rule);
  }
  assertEquals(rams({ where: ["ram != 8"] }), ["16GB", "N/A", "soldered"]);
  assertEquals(rams({ given: { ram: 8 } }), ["8GB", "8 gb"]);
  assertEquals(rams({ given: { memory: [16, "N/A"] } }), ["16GB", "N/A"]);
  assertEquals(phones.options({ given: { "kit.size": 1000 } }).kit, [1]);
  assertThrows(() => rams({ given: { ram: 4 } }), ModelError, "4 is not a value");
  assertEquals(compile({ variables: { x: [1, "1"] }, constraints: ["x == 1"] }).options().x, [1]);
});

Deno.test("Excel's date serials are named", () => {
  for (const released of [[45365, 44000], ["2024-03-14", "2023-01-02", 45365]]) {
    for (
      const query of [{ where: ["released >= '2024-01-01'"] }, { given: { released: { min: "2024-01-01" } } }]
    ) {
      assertThrows(() => solve({ variables: { released } }, query), ModelError, "Excel's date serials");
    }
  }
});

Deno.test("marks for a missing value are null", () => {
  const marks = ["N/A", "n/a", "NA", "-", "—", "NaN", "#DIV/0!", "#N/A", "#VALUE!", "", "?", null];
  assertEquals(read(1.5, ...marks), [1.5, ...marks.map(() => null)]);
  assertEquals(read("2024-03-01", "N/A"), [day("2024-03-01"), null]);
});

Deno.test("dates are days, however they are spelt", () => {
  const spellings = [
    "2024-03-14",
    "2024/3/14",
    "2024.03.14",
    "14.03.2024",
    "14.03.24",
    "14/03/2024",
    "14-03-2024",
    "14 March 2024",
    "14-Mar-24",
    "Mar 14, 2024",
    "March 14th, 2024",
    "Thursday, March 14, 2024",
    "2024, March 14",
    "2024-03-14T00:00:00Z",
    "2024-03-14 12:00 AM",
    "2024-03-13T18:30:00-05:30",
    "3/14/2024",
  ];
  for (const text of spellings) assertEquals(read(text), [day("2024-03-14")], text);
  assertEquals(read("Sept 2021", "2021-09", "09/2021"), Array(3).fill(day("2021-09-01")));
  assertEquals(read("14-03-24", "01-02-99")[0], day("2024-03-14"));
  assertEquals(read("01/02/2024", "13/02/2024")[0], day("2024-02-01"));
  assertEquals(read("01/02/2024", "02/13/2024")[0], day("2024-01-02"));
  assertEquals(read("1970-01-01", "1970-01-01 6:00 PM"), [0, 0.75]);
});

Deno.test("a column that can be read in two ways is refused by its cells", () => {
  refused(["$5", "6 €"], '"$5" and "6 €" are in different currencies');
  refused(["USD 5", "CAD 6"], "different currencies");
  refused(["5 kg", "6 GB"], '"5 kg" and "6 GB" are in different units');
  refused(["1.5 kg", "2,5 kg"], "different decimal marks");
  refused(["1,250 kg"], "may be 1250 or 1.25");
  refused(["1.049 €"], "may be 1.049 or 1049");
  refused(["80%", 0.5], '"0.5" and "80%" may be in different units');
  refused(["01/02/2024", "03/04/2024"], '"01/02/2024" can be read with the day or the month first');
  refused(["13/02/2024", "02/13/2024"], '"13/02/2024" and "02/13/2024"');
  refused(["24-03-14", "23-12-01"], '"24-03-14" can be read with the year first or last');
  refused(["$5", "$6", "call us"], 'the text "call us"');
  refused(["2024-02-28", "2024-02-30"], 'the text "2024-02-30"');
});

Deno.test("names, codes and pairs are not quantities", () => {
  const columns = [
    ["red", "blue"],
    ["RTX 3060", "GTX 1080"],
    ["128i", "2.5TL", "Golf", "Polo", "Up"],
    ["DDR4"],
    ["007"],
    ["1920,1080"],
    ["16:9"],
    ["1.2.10"],
    ["8GB DDR4"],
    ["N/A"],
    ["constructor"],
    ["1920x1080"],
    ["Mar-24"],
  ];
  for (const cells of columns) assertEquals(readColumn(cells), undefined, cells[0]);
});

Deno.test("a constant is read as the column is", () => {
  const storage = readColumn(["512GB", "256GB", "1TB"]);
  assertEquals([storage.unit, storage.constant("0.5 TB"), storage.constant(300)], ["GB", 500, 300]);
  assertThrows(() => storage.constant("$5"), ModelError, "different units");
  const released = readColumn(["14/03/2024"]);
  assertEquals(released.constant("2024-01-02"), day("2024-01-02"));
  assertThrows(() => released.constant(2024), ModelError, "is not a date");
  assertThrows(() => released.constant("01/02/2024"), ModelError, "day or the month");
});
