import { expect, test } from "vitest";
import * as library from "../../index.js";
import { InputError, VERSION, parseBookSim, parseExperiment, run } from "../../index.js";
import { lines, packets, read } from "../helpers.js";

test.each([
  [{ load: 1.5 }, /^load: found 1.5, but it must be a number from 0 to 1/],
  [{ load: NaN }, /^load: found NaN/],
  [{ vcs: 65 }, /^vcs: found 65, .* from 1 to 64/],
  [{ vcs: "4" }, /^vcs: found "4"/],
  [{ packetFlits: 65_536 }, /from 1 to 65,535/],
  [{ routingDelay: -1 }, /"firmware", or a whole number/],
  [{ switching: "wormhol" }, /did you mean "wormhole"/],
  [{ laod: 0.1 }, /^laod: unknown field; did you mean "load"/],
  [{ version: 2, newField: 1 }, /^version: found 2, .* later Flitwork/],
  [{ program: "mesh-xy" }, /^program: .*did you mean "mesh-yx"/],
  [{ traffic: "unifrom" }, /^traffic: .*did you mean "uniform"/],
  [{ traffic: { pattern: "uniform", fraction: 0.5 } }, /^traffic.fraction: only hot-spot/],
  [{ traffic: "hot-spot:terminal=64" }, /^traffic.terminals\[0\]: .* 0–63/],
  [{ network: "mesh:k=3", traffic: "shuffle" }, /power of two terminals, but .* has 9/],
  [
    { network: "mesh:k=3", traffic: packets([0, 0, 1], [0, 1, 15]) },
    /^traffic.packets\[1\].destination: there is no terminal 15 .* 0–8/,
  ],
  [
    { traffic: { packets: [{ cycle: 0, src: 0, destination: 1 }] } },
    /^traffic.packets\[0\].src: unknown field/,
  ],
  [{ network: "torus", vcs: 1 }, /^vcs: found 1, but the program has 2 classes/],
  [{ switching: "cut-through", packetFlits: 9 }, /^bufferFlits: .* use at least 9/],
  [{ switching: "store-and-forward", traffic: packets([0, 0, 1, 20]) }, /use at least 20/],
  [
    { network: "hypercube:n=20", vcs: 64 },
    /^network: .* estimated [\d.]+ GiB of memory, past the limit/,
  ],
  [{ network: undefined }, /^network: it is missing/],
  [{ warmup: 1e9, cycles: 1e9 }, /limit of 1,000,000,000/],
  [
    { cycles: 10, reprogram: [{ cycle: 5000, program: "mesh" }] },
    /^reprogram\[0\].cycle: .* 0 to 1,009/,
  ],
])("%j is refused", (fields, message) => {
  const attempt = () => run({ network: "mesh", ...fields });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test("YAML and JSON, in either spelling, give one experiment", () => {
  const expected = { network: "mesh:k=4", packetFlits: 2, traffic: "bit-complement" };
  expect(
    parseExperiment(
      "\uFEFFnetwork: { topology: mesh, k: 4 }\r\npacket-flits: 2 # short\r\ntraffic: bitcomp\r\n",
    ),
  ).toEqual(expected);
  expect(parseExperiment(JSON.stringify(expected))).toEqual(expected);
  expect(parseExperiment(`// saved by hand\n${JSON.stringify(expected)}`)).toEqual(expected);
  expect(parseExperiment(lines("```json", JSON.stringify(expected), "```"))).toEqual(expected);
});

test.each([
  ["network: mesh\n\nbuffer-flits: -1\n", /^e.yaml:3:1: bufferFlits: found -1/],
  ['{\n "network": "mesh",\n "vcs": 0}', /^e.yaml:3:2: vcs/],
  [
    "traffic:\n  packets:\n    - { cycle: -1, source: 0, destination: 0 }",
    /^e.yaml:3:9: traffic.packets\[0\].cycle/,
  ],
  ["network: mesh\nload: [1\n", /^e.yaml:3:1: this is not valid YAML/],
  ["load: 1\nload: 0", /^e.yaml:2:1: .* unique/],
  ["```yaml\nvcs: 0\n```\n", /^e.yaml:2:1: vcs: found 0/],
  ["traffic: &all\n  flows: [*all]", /^e.yaml:2:11: \*all is inside the value that it stands for/],
  ["- mesh", /an experiment is a mapping/],
  ["", /found nothing/],
  ["__proto__: 1", /unknown field/],
])("the file %j is refused at its line", (text, message) => {
  expect(() => parseExperiment(text, "e.yaml")).toThrow(message);
});

test("a result embeds its firmware and defaults, and runs again with no files", () => {
  const files = {
    "work/main.rasm": lines(".topology mesh:k=3", '.include "../lib/xy.rasm"'),
    "lib/xy.rasm": read("programs/cubes/mesh.rasm"),
  };
  const first = run(
    { program: "work/main.rasm", load: 0.1, cycles: 500 },
    { readFile: (path) => files[path] },
  );
  expect(first.experiment).toMatchObject({
    version: 1,
    network: "mesh:k=3,n=2",
    vcs: 4,
    warmup: 1000,
    program: { name: "main.rasm", includes: { "../lib/xy.rasm": files["lib/xy.rasm"] } },
  });
  expect(run(parseExperiment(JSON.stringify(first)))).toEqual(first);
});

test("a stored result of version 1 runs again to the same figures", () => {
  const stored = read("test/fixtures/result-v1.json");
  const { status, cycles, meanLatency, packets, experiment } = JSON.parse(stored);
  expect(run(parseExperiment(stored))).toMatchObject({
    status,
    cycles,
    meanLatency,
    packets,
    experiment,
  });
});

test("the library's version is the package's", () => {
  expect(VERSION).toBe(JSON.parse(read("package.json")).version);
  expect(read("CITATION.cff")).toContain(`\nversion: ${VERSION}\n`);
});

test("the library exports what the manual lists, and nothing more", () => {
  const manual = read("docs/reference/library.md");
  expect(Object.keys(library).filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
  const listed = [...manual.matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
  expect(Object.keys(library)).toEqual(expect.arrayContaining(listed));
});

test("the library reads a BookSim2 file, with overrides and notes", () => {
  const notes = [];
  const text =
    "topology = mesh; k = 4; routing_function = dor; packet_size = 5; print_activity = 1;";
  const options = { overrides: ["injection_rate=0.02"], onNote: (note) => notes.push(note) };
  expect(parseBookSim(text, "a.cfg", options)).toMatchObject({ load: 0.1, packetFlits: 5 });
  expect(notes).toContainEqual(expect.stringMatching(/a\.cfg:1.*print_activity/));
});
