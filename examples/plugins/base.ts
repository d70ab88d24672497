// The application. It knows nothing of its plugins.
import { defineTree, t, type OpenTable } from "kindtree";

export const Traffic = defineTree(
  {
    street: { name: t.string(), users: t.children("user") },
    light: { colour: t.oneOf("red", "green", "amber").default("red") },
    bicycle: { gears: t.number({ min: 1, integer: true }).default(3) },
    car: { seats: t.number({ min: 1, integer: true }), fuel: t.number({ min: 0 }).default(2) },
  },
  {
    // A group serves as an abstract class, or as a capability that only some kinds have.
    groups: { user: ["light", "bicycle", "car"], fuelled: ["car"] },
    common: { at: t.number().default(0) },
    aliases: { 0: "bicycle", 1: "car", bike: "bicycle" },
  },
);

/** `self` is the finished method, so a street's users reach a plugin's handlers too. */
export const descriptions: OpenTable<typeof Traffic, string> = (self) => ({
  street: ({ name, users }) => `${name}: ${users.map((user) => self(user)).join(", ")}`,
  light: ({ colour }) => `${colour} light`,
  bicycle: ({ gears, at }) => `${gears}-speed bicycle at ${at}`,
  car: ({ seats, at }) => `${seats}-seat car at ${at}`,
});
