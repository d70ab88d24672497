// npm run example examples/shapes.ts: virtual methods with no classes, and a solid that grows with no copying.
import { defineTree, t, type NodeOf } from "kindtree";

const length = t.number({ min: 0 });

const Shape = defineTree({ circle: { radius: length }, rectangle: { width: length, height: length } });
const area = Shape.method<number>({
  circle: ({ radius }) => Math.PI * radius ** 2,
  rectangle: ({ width, height }) => width * height,
});
for (const shape of [Shape.make.circle({ radius: 1 }), Shape.make.rectangle({ width: 2, height: 3 })]) {
  console.log(`The area of the ${shape.kind} is ${area(shape).toFixed(2)}.`);
}

const centre = { x: t.number().default(0), y: t.number().default(0), z: t.number().default(0) };
const operands = { left: t.child(), right: t.child() };
const Solid = defineTree({
  sphere: { ...centre, radius: length },
  cube: { ...centre, side: length },
  union: operands,
  intersection: operands,
  difference: operands,
});
type Solid = NodeOf<typeof Solid>;
const { sphere, cube, union, intersection, difference } = Solid.make;

/** How far a point lies outside a solid; inside, it is negative. A fold needs no call stack, so any depth will do. */
const distance = Solid.fold<number, [x: number, y: number, z: number]>({
  sphere: (ball, _, x, y, z) => Math.hypot(x - ball.x, y - ball.y, z - ball.z) - ball.radius,
  cube(box, _, x, y, z) {
    const beyond = [x - box.x, y - box.y, z - box.z].map((offset) => Math.abs(offset) - box.side / 2);
    return Math.hypot(...beyond.map((part) => Math.max(part, 0))) + Math.min(Math.max(...beyond), 0);
  },
  union: ({ left, right }) => Math.min(left, right),
  intersection: ({ left, right }) => Math.max(left, right),
  difference: ({ left, right }) => Math.max(left, -right),
});

let beads: Solid = sphere({ radius: 0.25 });
let copies = 0;
for (let x = 1; x < 100_000; x++) {
  const longer: NodeOf<typeof Solid, "union"> = union({ left: beads, right: sphere({ x, radius: 0.25 }) });
  if (longer.left !== beads) copies++;
  beads = longer;
}
console.log(`${Solid.findAll(beads, "sphere").length} spheres were joined, with ${copies} copies.`);
console.log(`Midway between two of them, the distance is ${distance(beads, 500.5, 0, 0)}.`);

const die = intersection({ left: cube({ side: 16 }), right: sphere({ radius: 10 }) });
const hollow = difference({
  left: die,
  right: union({ left: sphere({ radius: 4.5 }), right: cube({ x: 6, side: 5 }) }),
});
for (let y = 7.5; y > -8; y--) {
  // A character is about half as wide as it is tall.
  const row = Array.from({ length: 32 }, (_, column) =>
    distance(hollow, column / 2 - 7.75, y, 0) < 0 ? "#" : " ",
  );
  console.log(row.join("").trimEnd());
}
