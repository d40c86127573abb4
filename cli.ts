/**
 * The `lexcsp` command. Run it with `--help` for its commands and flags.
 *
 * ```sh
 * deno run -R cli.ts examples/camera.json
 * ```
 *
 * @module
 */
import { host } from "./cli/hosts/host.ts";
import { main } from "./cli/main.ts";

if (import.meta.main) host.exit(await main(host.args));
