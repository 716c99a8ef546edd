import { expect, test } from "vitest";
import { standalone } from "../../experiments/index.js";
import { upTo } from "../../support/index.js";

const ring = (routers, first = 0) =>
  upTo(routers).map((at) => `${first + at},${first + ((at + 1) % routers)}`);

function convert(rows, settings = {}) {
  const notes = [];
  const host = {
    readFile: () => ["from,to", ...rows].join("\n"),
    onNote: (note) => notes.push(note),
  };
  return { experiment: standalone({ network: "graph.csv", ...settings }, host), notes };
}

test("a large graph is embedded with the settings that were given, and no firmware is synthesised", () => {
  const { experiment, notes } = convert(ring(600), { vcs: 4, load: 0.01 });
  expect(Object.keys(experiment).sort()).toEqual(["load", "network", "vcs", "version"]);
  expect(experiment.network.links).toHaveLength(600);
  expect(notes).toEqual(["no program was given, so firmware will be synthesised when this is run"]);
});

test("a large graph is still refused if it is in pieces, or if its settings are wrong", () => {
  expect(() => convert([...ring(300), ...ring(300, 300)])).toThrow(/in 2 pieces/);
  expect(() => convert(ring(510), { cycles: 100, effort: 2 })).toThrow(/effort: it has no effect/);
});
