// npm run outliner:live: the outliner for several people, with Loro's own server, for this computer alone.
// PORT and SYNC_PORT choose the ports, and FILE where the outline is saved.
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { LoroDoc } from "loro-crdt";
import { MAX_MESSAGE_SIZE, MessageType, type ProtocolMessage } from "loro-protocol";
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

/** What the pages are to show while saving fails. The server goes on trying. */
let warning: string | undefined;

const server = new SimpleServer({
  host: "127.0.0.1",
  port: Number(SYNC_PORT),
  saveInterval: 500,
  authenticate: async (room, type, given) =>
    room === "outline" && type === "%LOR" && new TextDecoder().decode(given) === key ? "write" : null,
  onLoadDocument: async () => load(),
  // It must not wait: the server takes whatever arrives during a save for saved.
  onSaveDocument: async (_room, _type, bytes) => {
    try {
      writeFileSync(`${FILE}.new`, bytes, { flush: true });
      renameSync(`${FILE}.new`, FILE);
      warning = undefined;
    } catch (error) {
      warning = `The server cannot save the outline (${(error as NodeJS.ErrnoException).code}). Your edits are kept in this browser.`;
      throw warning;
    }
  },
});

// This server sends all that a joining page lacks as one message, and fails if that is too large. Its client does
// take fragments, so its private method for sending is made to cut such a message up.
const sender = server as unknown as { sendMessage(socket: unknown, message: ProtocolMessage): void };
const send = sender.sendMessage.bind(server);
sender.sendMessage = (socket, message) => {
  const size = MAX_MESSAGE_SIZE - 4096;
  if (message.type !== MessageType.DocUpdate || message.updates.every(({ length }) => length <= size))
    return send(socket, message);
  const { updates, ...batch } = message;
  for (const bytes of updates) {
    const fragmentCount = Math.ceil(bytes.length / size);
    send(socket, {
      ...batch,
      type: MessageType.DocUpdateFragmentHeader,
      fragmentCount,
      totalSizeBytes: bytes.length,
    });
    for (let index = 0; index < fragmentCount; index++) {
      const fragment = bytes.subarray(index * size, (index + 1) * size);
      send(socket, { ...batch, type: MessageType.DocUpdateFragment, index, fragment });
    }
  }
};

const onBusy = ({ message }: Error): never =>
  quit(`Cannot start Loro's server (${message}). Set SYNC_PORT to another port.`);
// The server has no other way to tell of a port that is taken.
process.once("uncaughtException", onBusy);
await server.start();
process.off("uncaughtException", onBusy);
for (const signal of ["SIGINT", "SIGTERM"])
  process.once(signal, () => server.stop().then(() => process.exit()));

// The browser keeps a copy of each file's outline, under this name.
const name = createHash("sha256").update(resolve(FILE)).digest("hex");
const url = `ws://127.0.0.1:${SYNC_PORT}`;
await serve({
  entry: "live.tsx",
  port: Number(PORT),
  policy: `default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self' ${url}`,
  alias: { "loro-crdt": "loro-crdt/base64" },
  settings: () => ({ url, key, name, warning }),
});
