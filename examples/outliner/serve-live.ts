// npm run outliner:live: the outliner for several people, with Loro's own server, for this computer alone.
// PORT and SYNC_PORT choose the ports, and FILE where the outline is saved.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { LoroDoc } from "loro-crdt";
import { SimpleServer } from "loro-websocket/server";
import { serve } from "./site.js";

const { PORT = "5174", SYNC_PORT = "5175", FILE = ".scratch/outline.loro" } = process.env;

function quit(message: string): never {
  console.error(message);
  process.exit(1);
}

const load = (): Uint8Array | null => (existsSync(FILE) ? readFileSync(FILE) : null);
try {
  mkdirSync(dirname(FILE), { recursive: true });
  if (existsSync(FILE)) new LoroDoc().import(load()!);
} catch (error) {
  quit(`Cannot open ${FILE} (${error}). Move it away, or set FILE to another file.`);
}

// Any site that is open in a browser may connect to a local WebSocket, but only our page can read this key.
// It is kept, so that open pages can join again after a restart.
if (!existsSync(`${FILE}.key`)) writeFileSync(`${FILE}.key`, randomUUID(), { mode: 0o600 });
const key = readFileSync(`${FILE}.key`, "utf8");

const server = new SimpleServer({
  host: "127.0.0.1",
  port: Number(SYNC_PORT),
  saveInterval: 500,
  authenticate: async (room, type, given) =>
    room === "outline" && type === "%LOR" && new TextDecoder().decode(given) === key ? "write" : null,
  onLoadDocument: async () => load(),
  // It must not wait: the server takes whatever arrives during a save for saved.
  onSaveDocument: async (_room, _type, bytes) => {
    writeFileSync(`${FILE}.new`, bytes, { flush: true });
    renameSync(`${FILE}.new`, FILE);
  },
});
const onBusy = ({ message }: Error): never =>
  quit(`Cannot start Loro's server (${message}). Set SYNC_PORT to another port.`);
// The server has no other way to tell of a port that is taken.
process.once("uncaughtException", onBusy);
await server.start();
process.off("uncaughtException", onBusy);
for (const signal of ["SIGINT", "SIGTERM"])
  process.once(signal, () => server.stop().then(() => process.exit()));

const url = `ws://127.0.0.1:${SYNC_PORT}`;
await serve({
  entry: "live.tsx",
  port: Number(PORT),
  policy: `default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self' ${url}`,
  alias: { "loro-crdt": "loro-crdt/base64" },
  settings: { url, key },
});
