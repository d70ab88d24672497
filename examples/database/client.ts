// A client. It edits at once, sends what it changed when asked to, and its undo takes back only its own edits.
import { applyDelta, commit, createHistory, delta, rebase, undo, type History } from "kindtree/changes";
import { Pages, type Page } from "./page.js";
import type { Reply } from "./server.js";

export class Client {
  private history: History<Page>;

  private constructor(
    private readonly url: string,
    /** The last version that came from the server. */
    private synced: Page,
  ) {
    this.history = createHistory(synced);
  }

  static async open(url: string): Promise<Client> {
    return new Client(url, Pages.parse(await request(url)));
  }

  get page(): Page {
    return this.history.present;
  }

  edit(change: (page: Page) => Page): void {
    this.history = commit(this.history, change(this.page));
  }

  undo(): void {
    this.history = undo(this.history);
  }

  /** Sends our edits and takes in the others'. Wait for one call before the next, or a delta is applied twice. */
  async sync(): Promise<Reply> {
    const sent = this.page;
    const body = JSON.stringify(delta(Pages, this.synced, sent));
    const reply = (await request(this.url, { method: "POST", body })) as Reply;
    this.synced = Pages.share(sent, Pages.parse(reply.page));
    // The user may have gone on editing in the meantime.
    const { tree } = applyDelta(Pages, this.page, delta(Pages, sent, this.synced));
    this.history = rebase(Pages, this.history, tree);
    return reply;
  }
}

async function request(url: string, init?: RequestInit): Promise<unknown> {
  const response = await fetch(url, init);
  const body: unknown = await response.json();
  if (!response.ok) throw new Error((body as { error: string }).error);
  return body;
}
