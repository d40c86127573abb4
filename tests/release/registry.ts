// A stand-in for JSR on loopback. It takes the upload of `deno publish`, whose imports are already rewritten,
// and serves those files through the registry API that JSR's documentation describes.
import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { run } from "./support.ts";

const [scope, name] = config.name.slice(1).split("/");
const PACKAGE_API = `/api/scopes/${scope}/packages/${name}`;

async function unpack(tarball: Uint8Array) {
  const scratch = await Deno.makeTempDir({ prefix: "lexcsp-registry-" });
  try {
    const folder = join(scratch, "files");
    await Deno.mkdir(folder);
    await Deno.writeFile(join(scratch, "upload.tgz"), tarball);
    await run(["tar", "-xzf", "../upload.tgz"], folder);
    return readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [`/${relative(folder, path)}`, Deno.readFileSync(path)] as const);
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }
}

/** Starts empty. It never holds @std, so it also stands for a network where those packages are out of reach. */
export function startRegistry() {
  const files = new Map<string, Uint8Array<ArrayBuffer>>();

  function versionMetadata() {
    const manifest = [...files].map(([path, bytes]) => [
      path,
      { size: bytes.length, checksum: `sha256-${createHash("sha256").update(bytes).digest("hex")}` },
    ]);
    const { exports } = JSON.parse(new TextDecoder().decode(files.get("/deno.json")));
    return { manifest: Object.fromEntries(manifest), exports };
  }

  async function answer(request: Request) {
    const { pathname } = new URL(request.url);
    if (pathname === PACKAGE_API) return Response.json({ scope, name });
    if (pathname === `${PACKAGE_API}/versions/${config.version}` && request.method === "POST") {
      for (const [path, bytes] of await unpack(await request.bytes())) files.set(path, bytes);
      return Response.json({ id: "1", status: "success", error: null });
    }
    const version = `/${config.name}/${config.version}`;
    if (files.size > 0 && pathname === `/${config.name}/meta.json`) {
      return Response.json({ scope, name, latest: config.version, versions: { [config.version]: {} } });
    }
    if (files.size > 0 && pathname === `${version}_meta.json`) return Response.json(versionMetadata());
    const file = pathname.startsWith(version) && files.get(pathname.slice(version.length));
    return file
      ? new Response(file)
      : Response.json({ code: "notFound", message: pathname }, { status: 404 });
  }

  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, answer);
  return {
    url: `http://127.0.0.1:${server.addr.port}`,
    files,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
