import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openFiles } from "../../apps/workbench/worker/open.js";
import { withEntry } from "../../apps/workbench/workspace/archive.js";
import { lines, read } from "../helpers.js";

const PRESENT = {
  network: "mesh:k=4,n=2",
  program: { name: "mine.rasm", source: read("programs/cubes/mesh.rasm") },
  load: 0.2,
};
const open = (files, present = PRESENT) =>
  openFiles({
    files: Object.entries(files).map(([name, text]) => new File([text], name)),
    present,
  });

test("a trace becomes the traffic, and is not taken for a graph", async () => {
  const { experiment } = await open({ "t.csv": lines("cycle,source,destination", "3,1,2") });
  expect(experiment).toEqual({
    network: PRESENT.network,
    program: PRESENT.program,
    traffic: { packets: [{ cycle: 3, source: 1, destination: 2, flits: 4 }] },
  });
  const graph = await open({ "g.csv": lines("source,destination", "a,b") });
  expect(graph.experiment.network.links).toHaveLength(1);
});

test("a gzipped trace is read as on the command line", async () => {
  const text = gzipSync(lines("My run", "DST;SRC;Time", "2;1;3"));
  const { experiment } = await open({ "t.csv.gz": text });
  expect(experiment.traffic.packets).toEqual([{ cycle: 3, source: 1, destination: 2, flits: 4 }]);
});

test("a matrix becomes the traffic of the present network, or of a graph beside it", async () => {
  const files = { "m.csv": lines(",b,a", "b,0,2", "a,1,0") };
  const { experiment } = await open({ ...files, "g.dot": "graph { a -- b }" });
  expect(experiment.traffic).toEqual({
    matrix: [
      [0, 1],
      [2, 0],
    ],
  });
  const again = await open({ "m.csv": lines(",a,b", "a,0,5", "b,0,0") }, experiment);
  expect(again.experiment).toEqual({
    ...experiment,
    traffic: {
      matrix: [
        [0, 5],
        [0, 0],
      ],
    },
  });
});

test("the program is the file that includes the other, in either order or opened later", async () => {
  const [main, part] = [lines('.include "lib/part.rasm"', '; .include "old.inc"'), "OUT local\n"];
  const whole = { name: "main.rasm", source: main, includes: { "lib/part.rasm": part } };
  expect((await open({ "part.rasm": part, "main.rasm": main })).experiment.program).toEqual(whole);
  const alone = await open({ "main.rasm": main });
  expect(alone.notes).toEqual(["part.rasm is included, so open it too"]);
  expect((await open({ "part.rasm": part }, alone.experiment)).experiment.program).toEqual(whole);
  await expect(open({ "stray.inc": part })).rejects.toThrow("mine.rasm does not include stray.inc");
});

test("a pattern's options stay as they were written", async () => {
  const traffic = "hot-spot:terminal=5";
  const { experiment } = await open({ "e.yaml": lines("network: mesh", `traffic: ${traffic}`) });
  expect(experiment.traffic).toBe(traffic);
});

test.each([
  ["examples", (at) => ({ title: `example ${at}`, isExample: true })],
  ["versions of one program", () => ({ title: "other" })],
])("many %s do not push the only copy of a program out of Earlier work", (_, entryOf) => {
  const mine = { title: "mine", text: "mine" };
  const archive = Array.from({ length: 30 }, (_, at) => ({ ...entryOf(at), text: `${at}` })).reduce(
    withEntry,
    [mine],
  );
  expect([archive.length, archive[0].text, archive.at(-1)]).toEqual([20, "29", mine]);
});
