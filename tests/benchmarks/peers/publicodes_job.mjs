// tsm.eta_wh_pack in Publicodes, one case at a time.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import Engine from "publicodes";

const CHOICES = {
  climate: ["average", "colder", "warmer"],
  load_profile: ["M", "L", "XL", "XXL", "3XL", "4XL"],
  tank_class: ["A", "B", "C", "D", "E"],
};

const table = (choice, cells) => ({
  variations: cells.map((cell, place) => ({
    si: `${choice} = '${CHOICES[choice][place]}'`,
    alors: cell,
  })),
});

const engine = new Engine({
  GTY: null,
  climate: null,
  load_profile: null,
  tank_class: null,
  eta_wh: null,
  Q_ref: table("load_profile", [5.845, 11.655, 19.07, 24.53, 46.76, 93.52]),
  f_profile: table("load_profile", [0, 0.92, 1.38, 1.64, 2.43, 3.56]),
  a_wh: table("climate", [-0.22, -0.52, 1.17]),
  b_wh: table("climate", [1.93, 1.94, 0.59]),
  c_wh: table("climate", [0.55, 0.6, 0.83]),
  d_wh: table("climate", [0.36, 0.28, 0.5]),
  f_tank: table("tank_class", [1.2, 1.15, 1.1, 1.05, 1]),
  Q_wh_sol: "0.6 * 366 * (Q_ref + 1.09)",
  x_wh: "GTY / Q_wh_sol",
  slope: "b_wh + d_wh * f_profile",
  x_held: {
    variations: [
      { si: "a_wh < 0", alors: { valeur: "x_wh", plafond: "slope / (-2 * a_wh)" } },
      { sinon: "x_wh" },
    ],
  },
  f_curve_wh: "a_wh * x_held * x_held + slope * x_held + c_wh",
  f_sol_wh: { valeur: "f_curve_wh", plancher: 1, plafond: 4.5 },
  eta_sol_wh: "f_sol_wh * f_tank",
  eta_wh_pack: "eta_sol_wh * eta_wh",
});

const situations = JSON.parse(readFileSync(process.argv[2], "utf-8")).map((inputs) =>
  Object.fromEntries(
    Object.entries(inputs).map(([name, value]) => [name, name in CHOICES ? `'${value}'` : value]),
  ),
);
const rate = (situation) => engine.setSituation(situation).evaluate("eta_wh_pack").nodeValue;

console.log(JSON.stringify(situations.map(rate)));
for await (const _ of createInterface({ input: process.stdin })) {
  const start = process.cpuUsage();
  situations.forEach(rate);
  const { user, system } = process.cpuUsage(start);
  console.log((user + system) / 1e6 / situations.length);
}
