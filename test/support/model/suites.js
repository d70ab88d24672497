// Which steps run on which layouts. `counts` are the outcomes that a suite must meet, or it has shown nothing.
import { defined, definedForest, described } from "./documents.js";
import { selections } from "./selections.js";
import { shapes } from "./shapes.js";
import { damages, edits, sweeps, writes } from "./steps.js";

// A step that is listed again is drawn more often. A move has the most cases.
const common = { ...edits, ...selections, ...writes, move2: edits.move, moveAll2: selections.moveAll };
const harmful = { ...damages, graftSpoiledAndEdit2: damages.graftSpoiledAndEdit };

function suitesOf(layout, steps = { ...common, ...sweeps }) {
  return [
    {
      name: `edits and direct writes in ${layout.name}`,
      options: { layout, steps },
      counts: ["done", "refused"],
    },
    {
      name: `invalid direct writes in ${layout.name}`,
      options: { layout, steps: { ...steps, ...harmful }, size: [40, 80] },
      counts: ["done", "refused", "invalidOurs", "invalidForeign"],
    },
  ];
}

export const documentSuites = [...suitesOf(defined), ...suitesOf(described, common)];
export const shapeSuites = [definedForest, ...shapes].flatMap((layout) => suitesOf(layout));
