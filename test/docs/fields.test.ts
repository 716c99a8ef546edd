/** Flags and JSON fields that the manual lists by hand are held to those of the product. */
import { expect, test } from "vitest";
import { COMMANDS } from "../../apps/cli/commands/catalogue.js";
import { allFlags } from "../../apps/cli/subcommand.js";
import { FIELDS } from "../../experiments/index.js";
import { camelCase } from "../../formats/index.js";
import { run, sweep, verify } from "../../index.js";
import { read } from "../helpers.js";
import { PAGES } from "./manual.js";

const small = { network: "mesh:k=3", warmup: 0, cycles: 200 };

function unlisted(page, objects) {
  const text = read(`docs/reference/${page}.md`);
  const names = new Set(objects.flatMap(Object.keys));
  expect(names.size).toBeGreaterThan(10);
  return [...names].filter((name) => !text.includes(`\`${name}\``));
}

test("the manual names each field of a run's result", () => {
  const measurements = Object.entries(FIELDS)
    .filter(([, { group, value }]) => group === "measurement" && !value)
    .map(([name]) => ({ [name]: true }));
  const results = [
    ...measurements,
    { windowCycles: 50 },
    { load: 1 },
    { faults: [{ router: 0, port: 0 }] },
    { traffic: "machine" },
    { traffic: { flows: [{ load: 0.1, deadline: 50 }] } },
    { messageFlits: 8 },
    { flowControl: "retry" },
    { reprogram: [{ cycle: 10, program: "mesh-yx" }] },
  ].map((changes) => run({ ...small, ...changes }, { details: true }));
  expect(unlisted("results", results)).toEqual([]);
});

test("the manual names each field of a sweep, its curves and their rows", async () => {
  const result = await sweep({ curves: [{ label: "a", experiments: [small] }], loads: [0.1, 1] });
  const objects = [result, ...result.curves, ...result.curves[0].rows];
  expect(unlisted("results", objects)).toEqual([]);
});

test("the manual names each field of a proof", () => {
  const proofs = ["mesh", "mesh-no-escape", "mesh-off-the-edge"].map((program) =>
    verify({ network: "mesh:k=2", program }, { sameAs: "mesh", anyFaults: 1, witness: true }),
  );
  expect(unlisted("proofs", proofs)).toEqual([]);
});

test("the manual names each flag that is not a setting", () => {
  const named = new Set(PAGES.flatMap((page) => read(page).match(/--[\w-]+/g) ?? []));
  const flags = COMMANDS.filter(({ group }) => group)
    .flatMap(allFlags)
    .map(([usage]) => /--[\w-]+/.exec(usage)[0])
    .filter((flag) => !(camelCase(flag.slice(2)) in FIELDS));
  expect(flags).toContain("--fail-link");
  expect([...new Set(flags)].filter((flag) => !named.has(flag))).toEqual([]);
});
