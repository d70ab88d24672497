// A plugin: it adds a kind with fields and a number of its own, and changes nothing in the base.
import { t } from "kindtree";
import { descriptions, Traffic } from "./base.js";

export const City = Traffic.extend(
  { tram: { line: t.string(), carrying: t.children("bicycle") } },
  { groups: { user: ["tram"] }, aliases: { 2: "tram" } },
);

export const describe = City.method<string>((self) => {
  const base = descriptions(self);
  return {
    ...base,
    // Leave this out, and the compiler says that `tram` is missing.
    tram: ({ line, at, carrying }) =>
      `tram ${line} at ${at}${carrying.map((load) => ` with a ${self(load)}`).join("")}`,
    car: (car) => base.car(car) + (car.fuel ? "" : " (out of fuel)"),
  };
});
