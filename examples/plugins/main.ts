// npm run example examples/plugins/main.ts [NAME-OR-NUMBER [FIELDS-AS-JSON]]
import { TreeError, type NodeOf } from "kindtree";
import { City, describe } from "./tram.js";

type User = NodeOf<typeof City, "user">;
const { street, light, bicycle, car, tram } = City.make;

/** Makes a node from what someone typed. Each kind checks its own arguments. */
function order(name: string, fields = "{}"): string {
  try {
    return describe(City.create(name, JSON.parse(fields)));
  } catch (error) {
    if (error instanceof TreeError || error instanceof SyntaxError) return `refused. ${error.message}`;
    throw error;
  }
}
const orders = process.argv[2]
  ? [process.argv.slice(2)]
  : [["bike"], ["1", '{"seats":5}'], ["2", '{"line":"U7"}'], ["car"], ["trem"]];
for (const [name, fields] of orders) console.log(`${name}: ${order(name, fields)}`);

/** Two families of factories behind one interface. */
interface Fleet {
  small(): User;
  large(): User;
}
const household: Fleet = { small: () => bicycle(), large: () => car({ seats: 4 }) };
const transit: Fleet = { small: () => car({ seats: 9, fuel: 9 }), large: () => tram({ line: "M1" }) };
const populate = (name: string, fleet: Fleet): NodeOf<typeof City, "street"> =>
  street({ name, users: [light(), fleet.small(), fleet.large()] });
console.log(describe(populate("Ring Road", transit)));

/** Each node steps to its next state. Those with nothing to do are shared with the scene before. */
const step = (scene: NodeOf<typeof City>): NodeOf<typeof City> =>
  City.rewrite(scene, {
    light: (node) => ({
      ...node,
      colour: ({ red: "green", green: "amber", amber: "red" } as const)[node.colour],
    }),
    fuelled: (node) => (node.fuel > 0 ? { ...node, at: node.at + 5, fuel: node.fuel - 1 } : node),
    bicycle: (node) => ({ ...node, at: node.at + 2 }),
    tram: (node) => ({ ...node, at: node.at + 4 }),
  });

let scene: NodeOf<typeof City> = City.insert(
  populate("Elm Lane", household),
  tram({ line: "M2", carrying: [bicycle()] }),
  { into: [] },
);
for (let tick = 0; tick < 3; tick++, scene = step(scene)) {
  const fuel = City.findAll(scene, "fuelled").reduce((total, node) => total + node.fuel, 0);
  console.log(`${describe(scene)}; fuel left: ${fuel}`);
}
