import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseExperiment, run } from "../../index.js";
import { ROOT, read } from "../helpers.js";
import { PAGES } from "./manual.js";
import { SCHEMA_FILE, schemaText } from "./schema.js";

const isValid = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(schemaText()));

test("the published schema is as the product gives it", () => {
  expect(read(SCHEMA_FILE)).toBe(schemaText());
});

test("it accepts every experiment in the examples and the manual, and one that a result embeds", () => {
  const files = readdirSync(join(ROOT, "examples")).filter((file) => file.endsWith(".yaml"));
  const texts = [
    ...files.map((file) => read(`examples/${file}`)),
    ...PAGES.flatMap((page) => [...read(page).matchAll(/```yaml title.*\n([^`]*)```/g)]).map(
      ([, text]) => text,
    ),
  ];
  const network = { routers: [{ name: 1, position: [0, 1] }, "b"], links: [[1, "b"]] };
  const { experiment } = run({
    network,
    traffic: { requests: [{}] },
    faults: [{ random: 0 }],
    warmup: 0,
    cycles: 10,
  });
  expect(texts.length).toBeGreaterThan(3);
  expect(
    [...texts.map((text) => parse(text)), experiment].filter((each) => !isValid(each)),
  ).toEqual([]);
});

test.each([
  [true, "$schema: experiment.schema.json"],
  [true, "packet-flits: 2\nbuffer_flits: 3"],
  [true, "routingDelay: firmware"],
  [true, "network: { topology: mesh, k: 4 }"],
  [true, "network: { links: [{ from: a, to: b, oneWay: true }], terminals: [a, { router: b }] }"],
  [true, "faults: { router: 1, port: 0, cycle: 9 }"],
  [true, "reprogram: [{ cycle: 5, program: mesh-yx }]"],
  [true, "traffic: { matrix: [[0, 1], [1, 0]], burst: { start: 0.1, stop: 0.2 } }"],
  [false, "lode: 0.1"],
  [false, "load: 1.5"],
  [false, "packet-flits: 0"],
  [false, "vcs: 2.5"],
  [false, "routingDelay: fast"],
  [false, "switching: circuit"],
  [false, "version: 2"],
  [false, "network: { links: [[a, b, c]] }"],
  [false, "faults: [{ port: 1 }]"],
  [false, "traffic: { sizes: [] }"],
  [false, "traffic: { packets: [{ cycle: 0, source: 1 }] }"],
])("it and the reader both say %s of %j", (verdict, text) => {
  expect(isValid(parse(text))).toBe(verdict);
  if (verdict) parseExperiment(text);
  else expect(() => parseExperiment(text)).toThrow(/experiment\.yaml:1/);
});
