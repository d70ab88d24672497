// npm run outliner: builds the page and serves it to this computer alone. PORT chooses the port.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const { outputFiles } = await build({
  entryPoints: [here("app.tsx")],
  bundle: true,
  minify: true,
  format: "esm",
  jsx: "automatic",
  write: false,
});
const files = new Map([
  ["/", ["text/html", readFileSync(here("index.html"), "utf8")]],
  ["/style.css", ["text/css", readFileSync(here("style.css"), "utf8")]],
  ["/app.js", ["text/javascript", outputFiles[0].text]],
]);

const server = createServer((request, response) => {
  const [type, body] = files.get(request.url!.split("?")[0]) ?? ["text/plain"];
  response.writeHead(body ? 200 : 404, {
    "Content-Type": `${type}; charset=utf-8`,
    "Content-Security-Policy": "default-src 'self'",
  });
  response.end(body ?? "Not found");
});
server.on("error", ({ message }) => {
  console.error(`Cannot serve the outliner (${message}). Set PORT to another port.`);
  process.exit(1);
});
server.listen(Number(process.env.PORT ?? 5173), "127.0.0.1", () => {
  console.log(`The outliner is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
