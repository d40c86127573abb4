// A page's TypeScript blocks run as one program, and must print what their `// =>` lines say.
import { assert, assertEquals } from "@std/assert";

for (
  const page of ["README.md", "docs/modelling.md", "docs/library.md", "docs/planning.md", "docs/advisor.md"]
) {
  Deno.test(`the snippets of ${page} type-check and print what it says`, async () => {
    const text = await Deno.readTextFile(new URL(`../${page}`, import.meta.url));
    const program = [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, block]) => block).join("\n");
    const expected = [...program.matchAll(/^\/\/ => (.*)/gm)].map(([, line]) => line);
    assert(expected.length > 0);
    const file = await Deno.makeTempFile({ suffix: ".ts" });
    try {
      await Deno.writeTextFile(
        file,
        program.replace(
          /@lexcsp\/core(?:\/(advisor))?/g,
          (_, entry = "mod") => import.meta.resolve(`../${entry}.ts`),
        ),
      );
      const { stdout, stderr, success } = await new Deno.Command(Deno.execPath(), {
        args: ["run", "--check", "--no-config", "-R", file],
        env: { NO_COLOR: "1" },
      }).output();
      assert(success, new TextDecoder().decode(stderr));
      assertEquals(new TextDecoder().decode(stdout).trim().split("\n"), expected);
    } finally {
      await Deno.remove(file);
    }
  });
}
