import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions } from "esbuild";

const here = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

interface Site {
  entry: string;
  port: number;
  /** The page's Content-Security-Policy. */
  policy: string;
  alias?: BuildOptions["alias"];
  /** What the page can fetch as /settings.json. */
  settings?: () => object;
}

/** Builds a page and serves it to this computer alone. */
export async function serve({ entry, port, policy, alias, settings = () => ({}) }: Site): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: [here(entry)],
    bundle: true,
    minify: true,
    format: "esm",
    jsx: "automatic",
    alias,
    write: false,
    logLevel: "error",
  });
  const files = new Map([
    ["/", ["text/html", readFileSync(here("index.html"), "utf8")]],
    ["/style.css", ["text/css", readFileSync(here("style.css"), "utf8")]],
    ["/app.js", ["text/javascript", outputFiles[0].text]],
  ]);

  const server = createServer(({ url, headers }, response) => {
    // Another site could point a name of its own at this address, and then read the settings.
    const isLocal = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? "");
    files.set("/settings.json", ["application/json", JSON.stringify(settings())]);
    const [type, body] = (isLocal && files.get(url!.split("?")[0])) || ["text/plain"];
    response.writeHead(body ? 200 : 404, {
      "Content-Type": `${type}; charset=utf-8`,
      "Content-Security-Policy": policy,
    });
    response.end(body ?? "Not found");
  });
  server.on("error", ({ message }) => {
    console.error(`Cannot serve the outliner (${message}). Set PORT to another port.`);
    process.exit(1);
  });
  server.listen(port, "127.0.0.1", () => {
    console.log(`The outliner is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  });
}
