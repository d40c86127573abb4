import { assertEquals } from "@std/assert";
import { compile, solve } from "../../mod.ts";
import { readModel } from "../../formats/mod.ts";
import { assertRefused } from "./support.ts";

const PHONE = `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<extendedFeatureModel chosenLayoutAlgorithm="1">
  <properties><graphics key="legendhidden" value="false"/></properties>
  <struct>
    <and abstract="true" mandatory="true" name="Phone">
      <description>A phone &amp; more</description>
      <attribute name="Price" recursive="true" type="double" unit="€" value="1.0E2"/>
      <alt mandatory="true" name="Screen">
        <attribute name="Price" recursive="true" type="double" unit="€"/>
        <feature mandatory="true" name="Basic"><attribute name="Maker" type="string" value="A"/></feature>
        <feature hidden="true" name="Très grand"><attribute name="Price" type="long" value="30"/></feature>
      </alt>
      <feature name="Gps"/>
      <feature name="Radio"/>
    </and>
  </struct>
  <constraints>
    <rule><description>maps</description><imp><var>Gps</var><not><var> Basic </var></not></imp></rule>
    <rule><atmost1><var>Gps</var><var>Radio</var><not><var>Très grand</var></not></atmost1></rule>
  </constraints>
  <comments><c>a remark</c></comments>
  <featureOrder userDefined="true"><feature name="Gps"/></featureOrder>
</extendedFeatureModel>`;

Deno.test("FeatureIDE XML gives its features, totals and named rules, and remarks change nothing", async () => {
  const model = await readModel(PHONE);
  assertEquals(Object.keys(model.variables), ["Phone", "Screen", "Basic", "Très grand", "Gps", "Radio"]);
  assertEquals(compile(model).count(), 4n);
  assertEquals(solve(model, { given: { Gps: true }, prefer: [{ minimize: "Price" }] }).scores, [130]);
  assertEquals(
    model.constraints!.slice(-2).map((constraint) => Object(constraint).name),
    ["Gps => !Basic", 'at most one of (Gps, Radio, !"Très grand")'],
  );
});

Deno.test("FeatureIDE XML reads the same in other encodings and layouts", async () => {
  const latin = PHONE.replace("UTF-8", "ISO-8859-1").replaceAll("€", "&#8364;");
  const variants = [
    Uint8Array.from(latin, (char) => char.charCodeAt(0)),
    new Uint8Array(Uint16Array.from(`\ufeff${PHONE}`, (char) => char.charCodeAt(0)).buffer),
    PHONE.replaceAll("\n", "\r\n"),
    PHONE.replace(/\n */g, ""),
  ];
  for (const variant of variants) assertEquals(await readModel(variant), await readModel(PHONE));
});

Deno.test("FeatureIDE XML that is broken or unknown is refused at its line", async () => {
  const broken = (from: string, to: string, reason: string, line: number) =>
    assertRefused(PHONE.replace(from, to), reason, `line ${line}`);
  await broken('name="Radio"', 'name="Radio"/><feature name="Gps"', "already declared, on line 13", 14);
  await broken('name="Radio"', "", "needs the attribute name", 14);
  await broken('name="Radio"', 'name="Radio" mandatory="yes"', 'mandatory="yes"', 14);
  await broken('name="Radio"', 'name="Radio" max="3"', "attribute max", 14);
  await broken('<feature name="Radio"', '<xor name="Radio"', "<xor>", 14);
  await broken('"30"', '"30,5"', "not a number", 11);
  await broken("<var>Gps", "<var>GPS", 'did you mean "Gps"', 18);
  await broken("<var>Gps</var>", "", "<imp> takes 2", 18);
  await broken("</imp>", "</imp><var>Gps</var>", "one formula", 18);
  await broken("</struct>", '<feature name="Other"/></struct>', "one root", 16);
  await broken("<comments>", "<imports/><comments>", "<imports>", 21);
  await assertRefused(
    PHONE.replaceAll("<not>", "<not>".repeat(600)).replaceAll("</not>", "</not>".repeat(600)),
    "500",
  );
});

Deno.test("a recursive attribute has its type throughout its subtree, and colours are ignored", async () => {
  const bike = (recursive) =>
    `<extendedFeatureModel><colorSchemes><colorScheme name="a"/></colorSchemes><struct><alt name="Bike">
      <feature name="Steel"><attribute name="Price" value="900.0"/></feature>
      <attribute name="Price" recursive="${recursive}" type="double" unit=""/>
      <and name="Carbon"><feature name="Fork"><attribute name="Price" value="200"/></feature></and>
    </alt></struct></extendedFeatureModel>`;
  const totals = compile(await readModel(bike(true))).counts({ of: ["Price"] }).Price;
  assertEquals(totals.map(({ value }) => value), [0, 200, 900]);
  await assertRefused(bike(false), "type", "line 2");
});
