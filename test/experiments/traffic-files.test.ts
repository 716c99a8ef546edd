import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Debugger, network } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { run, startRun } from "../../index.js";
import { TraceSource } from "../../network/index.js";
import { Arena } from "../../support/index.js";
import { flitwork, inFolder, lines, packets } from "../helpers.js";

/** Small pieces split every character, line end and gzip block. */
function hostOf(content, piece = 3) {
  const bytes = Buffer.from(content);
  return { readPiece: (_, offset) => bytes.subarray(offset, offset + piece) };
}

const TRACE = { network: "mesh:k=4", traffic: { trace: "t.csv" } };
const PLAIN = "0,0,15,4\n3,1,2,1\n1200,5,6,8\n";

test.each([
  ["with no last line end", PLAIN.trim()],
  [
    "gzipped in two parts",
    Buffer.concat([PLAIN.slice(0, 12), PLAIN.slice(12)].map((part) => gzipSync(part))),
  ],
  [
    "UTF-16 with tabs",
    Buffer.from(`\uFEFF${PLAIN.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`, "utf16le"),
  ],
  ["with bare carriage returns", PLAIN.replaceAll("\n", "\r")],
  [
    "aligned, with comments",
    "# by hand\n   0  0 15 // flits left out\n\n   3  1  2 1\n1200  5  6 8\n",
  ],
  [
    "from a spreadsheet",
    '\uFEFFsep=;\nMy trace;;;\n"Time";"Src";"Dst";"Size"\n"0";0;15;4,0\n3;1;2;1\n;;;\n1 200;5;6;8\n',
  ],
  [
    "with named columns",
    'note,dest,flits,source,cycle\n"a, #1",15,4,0,0\nb,2,1,1,3\nc,6,8,5,"1,200"\n',
  ],
  [
    "with other separators in a remark",
    "cycle,source,dest,flits,note\n0,0,15,4,a; b\n3,1,2,1,c\td\n1200,5,6,8,e|f\n",
  ],
])("a trace is read %s", (_, content) => {
  expect(run(TRACE, hostOf(content)).experiment.traffic).toEqual(
    packets([0, 0, 15, 4], [3, 1, 2, 1], [1200, 5, 6, 8]),
  );
});

test.each([
  [
    "cycle,source,destination\n0,1,2\n\n1,16,2\n",
    /t.csv:4: found "16", but the source must be a terminal of mesh.* 0 to 15/,
  ],
  ["#DIV/0!,1,2\n1,1,2\n", /t.csv:1: found "#DIV\/0!"/],
  ["0,1,x\n", /t.csv:1: found "x", but the destination/],
  ["0\t\t2\t4\n", /t.csv:1: the source is missing/],
  ["1.200;1;2\n", /t.csv:1: .*thousands/],
  ["0,1,2,0\n", /t.csv:1: found "0", but the flits must be .* from 1/],
  ["7,0,1,2,4\n", /t.csv:1: found 5 columns/],
  ["", /t.csv has no packets/],
  [gzipSync(PLAIN.repeat(50)).subarray(0, 30), /t.csv: its gzip data is damaged or cut short/],
])("a bad trace is reported with its row: %#", (content, message) => {
  expect(() => run(TRACE, hostOf(content))).toThrow(message);
});

test("a streamed trace gives what its list gives, also when the debugger goes back", () => {
  const rows = Array.from({ length: 100_001 }, (_, at) => [
    (at >> 1) + (at > 9000 ? 70_000 : 0),
    at % 4,
    (at >> 3) % 4,
    1,
  ]);
  const host = hostOf(rows.map((row) => `${row.join()}\n`).join(""), 2 ** 16);
  const experiment = { ...TRACE, network: "mesh:k=2", routingDelay: 0 };
  const streamed = run(experiment, host);
  const listed = run({ ...experiment, traffic: packets(...rows) });
  expect(streamed.packets).toMatchObject({ created: rows.length, delivered: rows.length });
  expect(streamed.experiment.traffic).toEqual({ trace: "t.csv", checksum: expect.any(String) });
  expect({ ...streamed, experiment: null }).toEqual({ ...listed, experiment: null });

  const debug = new Debugger(network(() => experiment, host));
  for (const cycle of [80_000, 2040, 4200]) finished(debug.goto(cycle));
  expect([8000, 8500].map((id) => debug.target.findProgress(id))).toEqual(["delivered", "unsent"]);
  finished(debug.goto(Infinity));
  expect(debug.target.result()).toEqual(streamed);

  const late = hostOf(`9,0,1\n${"8,0,1\n".repeat(100_000)}`, 2 ** 16);
  expect(() => startRun(experiment, late)).toThrow(/t.csv:2: found cycle 8 after cycle 9.*sorted/);
});

test("a trace that changes while it is streamed stops the run", () => {
  let host = hostOf(
    "0,0,1\n".repeat(100_001).replace(/0(?=,0)/g, (_, at) => at),
    2 ** 16,
  );
  const running = startRun(
    { ...TRACE, network: "single" },
    { readPiece: (...args) => host.readPiece(...args) },
  );
  host = hostOf("0,0,1\n", 2 ** 16);
  expect(() => running.finish()).toThrow("t.csv changed while it was being run");
});

test("a trace stops being read when 2^22 packets wait", () => {
  const packet = { cycle: 0, source: 0, destination: 1, flits: 1 };
  const source = new TraceSource(new Arena(), () => () => packet, 2);
  source.refill();
  expect([source.hasOverflowed, source.backlog(1)]).toEqual([true, 2 ** 22]);
});

const MATRIX = { network: "mesh:k=2,n=1", cycles: 10, traffic: { matrix: "m.csv" } };

test.each([
  "0,1.5\n2,0\n",
  ",1.5\n2,\n",
  ";0;1\n0;0;1,5\n1;2;0\n",
  "Flows\nfrom/to,cpu,memory,\ncpu,0,1.5,\nmemory,2,0,\n",
  "from,memory,note,cpu\ncpu,1.5,busy,0\nmemory,0,,2\n",
  "from,cpu,memory,Total\ncpu,0,1.5,1.5\nmemory,2,0,2\nGrand Total,2,1.5,3.5\n",
  "cpu; fast,0,1.5\nmemory|slow,2,0\n",
  "cpu memory\ncpu 0 1.5\nmemory 2 0\n",
])("a matrix is read and embedded: %j", (content) => {
  expect(run(MATRIX, hostOf(content)).experiment.traffic).toEqual({
    matrix: [
      [0, 1.5],
      [2, 0],
    ],
  });
});

test.each([
  ["0,1\n-2,0\n", /m.csv:2: found "-2" in column 1/],
  ["0,1\n2\n", /m.csv:2: found 1 number, but every row needs 2/],
  ["0,3\n2,0\n2,1\n2,1\n", /m.csv:1: found 4 rows/],
  ["0,1\n2%%,0\n", /m.csv:2: found "2%%"/],
  ["0,0\n0,0\n", /some weight must be above 0/],
])("a bad matrix is reported: %j", (content, message) => {
  expect(() => run(MATRIX, hostOf(content))).toThrow(message);
});

test("five rows are five packets, by a flag or by a path relative to the experiment", () => {
  const files = {
    "runs/five.gz": gzipSync(lines("9 0 15", "0 1 2", "0 1 2", "4 3 3", "5 15 0")),
    "runs/five.yaml": lines("network: mesh:k=4", "traffic: { trace: five.gz }"),
    "load.yaml": lines("network: mesh:k=4", "load: 0.1"),
  };
  inFolder(files, (folder) => {
    for (const args of ["runs/five.yaml", "load.yaml --trace-file runs/five.gz"])
      expect(flitwork(`run ${args} --json`, folder).json.packets).toMatchObject({
        created: 5,
        delivered: 5,
      });
    expect(flitwork("run mesh --trace-file runs/fiv.gz", folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot read runs\/fiv.gz.*did you mean "five.gz"/),
    });
  });
});

test("a result with a long trace reruns from wherever it is saved, until its packets change", () => {
  const trace = Array.from({ length: 1001 }, (_, cycle) => `${cycle},0,1,1\n`).join("");
  inFolder({ "traces/long.csv": trace }, (folder) => {
    const { stdout } = flitwork("run single --trace-file traces/long.csv --json", folder);
    writeFileSync(join(folder, "traces/result.json"), stdout);
    expect(flitwork("run traces/result.json --json", folder).stdout).toBe(stdout);

    const save = (text) => writeFileSync(join(folder, "traces/long.csv"), text);
    save(`cycle;source;destination;flits\r\n${trace.replaceAll(",", ";")}`);
    expect(flitwork("run traces/result.json --json", folder).stdout).toBe(stdout);
    save(trace.replace("500,0,1,1", "500,0,1,2"));
    expect(flitwork("run traces/result.json", folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/result.json:.*long.csv is not the trace that was recorded/),
    });
    expect(flitwork("run traces/result.json --trace-file traces/long.csv", folder).status).toBe(0);
    writeFileSync(join(folder, "old.json"), stdout.replace(/,\s*"checksum": "\w+"/, ""));
    expect(flitwork("run old.json", folder).stderr).toContain(
      "cannot tell whether that has changed",
    );
  });
});
