// The server. A client posts a delta and gets the page back, so the server keeps no version of any client.
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { TreeError } from "kindtree";
import { applyDelta, type Conflict } from "kindtree/changes";
import type { Database } from "./database.js";
import { Pages, type Page } from "./page.js";
import { checkOut } from "./store.js";

export interface Reply {
  page: Page;
  conflicts: Conflict[];
  written: number;
  deleted: number;
}

const MAX_BYTES = 1_000_000;
const LIMITS = { maxNodes: 10_000, maxDepth: 50 };

class BadRequest extends Error {}

/** Listens on a free port of this machine only. It has no accounts: whoever reaches it may edit. */
export async function serve(db: Database): Promise<{ url: string; close(): void }> {
  const server = createServer(async (request, response) => {
    const send = (status: number, body: object) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    try {
      if (request.method === "GET") send(200, (await db.transaction(checkOut)).page);
      else send(200, await apply(db, await readJson(request)));
    } catch (error) {
      if (error instanceof TreeError || error instanceof BadRequest)
        return send(400, { error: error.message });
      console.error(error);
      send(500, { error: "The page could not be read or saved." });
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, close: () => server.close().closeAllConnections() };
}

function apply(db: Database, delta: unknown): Promise<Reply> {
  return db.transaction(async (query) => {
    const { page, save } = await checkOut(query);
    const { tree, conflicts } = applyDelta(Pages, page, delta, LIMITS);
    checkBlocks(tree);
    return { page: tree, conflicts, ...(await save(tree)) };
  });
}

/** A described tree checks its shape and its ids. What its fields hold is for us to check. */
function checkBlocks(page: Page): void {
  Pages.walk(page, (node, { depth }) => {
    const isSound =
      node.type === "text" ? typeof node.props.text === "string" : node.type === "columns" || depth === 0;
    if (!isSound || typeof node.props.id !== "string")
      throw new BadRequest("Each block must be columns or a text, with a string for its id and its text.");
  });
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request) if ((bytes += chunk.length) <= MAX_BYTES) chunks.push(chunk);
  if (bytes > MAX_BYTES) throw new BadRequest(`The body is over ${MAX_BYTES} bytes.`);
  try {
    return JSON.parse(Buffer.concat(chunks).toString(), (key, value) => {
      if ([key, value].some((part) => typeof part === "string" && /[\0\p{Cs}]/u.test(part)))
        throw new Error("Postgres takes no U+0000 and no lone surrogate in a string.");
      return value;
    });
  } catch (error) {
    throw new BadRequest((error as Error).message);
  }
}
