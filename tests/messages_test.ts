import { assertEquals } from "@std/assert";
import { didYouMean, member } from "../model/input/messages.ts";

Deno.test("a near miss is suggested and a far one is not", () => {
  assertEquals(didYouMean("zom", ["pixels", "zoom"]), '; did you mean "zoom"?');
  assertEquals(didYouMean("perfer", ["variables", "prefer"]), '; did you mean "prefer"?');
  assertEquals(didYouMean("3", [1, 2, 3]), "; did you mean 3?");
  assertEquals(didYouMean(4, [1, 2, 3]), "");
  assertEquals(didYouMean("weight", ["pixels", "zoom"]), "");
});

Deno.test("paths quote the keys that are no identifiers", () => {
  assertEquals(member("variables", "zoom"), "variables.zoom");
  assertEquals(member("variables", "x[0]"), 'variables["x[0]"]');
});
