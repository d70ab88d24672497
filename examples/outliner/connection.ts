// The live page's link to Loro's server.
import { LoroAdaptor } from "loro-adaptors/loro";
import type { LoroDoc } from "loro-crdt";
import { LoroWebsocketClient } from "loro-websocket/client";

export type Status = "connecting" | "connected" | "offline" | "refused";

/** Lets the page put off other people's changes. */
class Adaptor extends LoroAdaptor {
  private held: Uint8Array[] | undefined;

  override applyUpdate(updates: Uint8Array[]): void {
    if (this.held) this.held.push(...updates);
    else super.applyUpdate(updates);
  }

  hold(isHolding: boolean): void {
    const { held = [] } = this;
    this.held = isHolding ? held : undefined;
    if (!isHolding) this.applyUpdate(held);
  }
}

/** Joins the outline's room, and joins it again whenever the link breaks, until it is closed. */
export function connect(
  doc: LoroDoc,
  { url, key }: { url: string; key: string },
  report: (status: Status) => void,
) {
  let isClosed = false;
  const onStatus = (status: Status) => isClosed || report(status);
  const adaptor = new Adaptor(doc, { onUpdateError: () => onStatus("refused") });
  const client = new LoroWebsocketClient({ url, reconnect: { maxDelayMs: 2000 } });
  const synced = adaptor.waitForReachingServerVersion();
  client
    .join({
      roomId: "outline",
      crdtAdaptor: adaptor,
      auth: new TextEncoder().encode(key),
      // An open socket is not enough: the server may yet refuse the room.
      onStatusChange: (status) =>
        status === "joined"
          ? synced.then(() => onStatus("connected"))
          : onStatus(status === "error" ? "refused" : "connecting"),
    })
    .catch(() => onStatus("refused"));
  return {
    synced,
    hold: (isHolding: boolean) => adaptor.hold(isHolding),
    close() {
      onStatus("offline");
      isClosed = true;
      adaptor.destroy();
      client.destroy();
    },
  };
}
