import { expect, test } from "vitest";
import { readBookSim } from "../../experiments/index.js";
import {
  assemble,
  describe,
  drawNetwork,
  drawVerification,
  parseExperiment,
  parseGraph,
  route,
  run,
  synth,
  verify,
} from "../../index.js";
import { flitwork, inFolder, lines, packets } from "../helpers.js";

const linksOf = (text, file) =>
  parseGraph(text, file)
    .links.map(
      ({ from, to, latency, oneWay }) =>
        `${from}${oneWay ? ">" : "-"}${to}${latency ? `:${latency}` : ""}`,
    )
    .join(" ");

test.each([
  ["graph { a -- b -- c [latency=2]; a -- b }", "a-b:2 b-c:2 a-b"],
  ["strict graph { a -- b; b -- a [latency=4] }", "a-b:4"],
  ['digraph G { a -> "b c"; a -> d [dir=both]; a -> e [dir=back] }', "a>b c a-d e>a"],
  ["graph { a -- {b -- c}; d, e -- a }", "b-c a-b a-c d-a e-a"],
  ["graph { subgraph s { edge [latency=3]; a -- b } c -- subgraph s {} }", "a-b:3 c-a c-b"],
  [
    '# made\nGRAPH { rankdir=LR; "x" + "y":n -- /* to */ z [label=<<b>1</b>>][latency="7"]; };',
    "xy-z:7",
  ],
])("DOT: %s", (text, links) => expect(linksOf(text, "g.dot")).toBe(links));

test.each([
  ["a,b\nb,c,3\na,b", "a-b b-c:3 a-b"],
  [
    '\uFEFFMy network;;\r\n;;\r\nLatency (cycles);Target;Source\r\n2,0;"b; c";a\r\n;;\r\n',
    "a-b; c:2",
  ],
  ["# u v\n0 1 {}\n1 2 {}", "0-1 1-2"],
  ["from,to,latency\n-,-,cycles\na,b,2\nTotal,,2", "a-b:2"],
  ["u,v\n0,1\n1,2", "0-1 1-2"],
  ["node1,node2\nnode2,node3", "node1-node2 node2-node3"],
  ["from\tto\tone-way\na\tb\tyes\nb\tc\t", "a>b b-c"],
  ["0E+00,1\n1.0,2\n2.00E+00,1.1E+01", "0-1 1-2 2-11"],
  ['from,to,latency\na,b,"1,200"\nb,c,1 500\nc,d,3.000', "a-b:1200 b-c:1500 c-d:3"],
  ["Ring,\n0,1\n1,2", "0-1 1-2"],
  ["src,dst,latency\na,b,2\nb,a,3", "a>b:2 b>a:3"],
])("CSV: %j", (text, links) => expect(linksOf(text, "g.csv")).toBe(links));

test.each([
  ["g.dot", "graph {\n a -- b [latency=fast] }", /g.dot:2: found "fast"/],
  ["g.dot", "graph {\n a -> b }", /g.dot:2: found ->/],
  ["g.dot", "graph {\n a -- b", /g.dot:2: the file ends/],
  ["g.dot", "graph { }", /g.dot: the graph has no routers/],
  ["g.csv", "from,to\na,b\nc,\n", /g.csv:3: .* each end/],
  ["g.csv", "to,latency\na,2\n", /g.csv:1: .* no column named from/],
  ["g.csv", 'from,to\na,"b\nb,c', /g.csv:2: .* quotation mark/],
  ["g.csv", "from;to;latency\na;b;1,000\n", /g.csv:2: found "1,000"/],
  ["g.csv", "from;to;latency\na;b;1.000\n", /g.csv:2: found "1.000"/],
  ["g.csv", ",1\n1,2\n2,0\n", /g.csv:1: .* each end/],
  ["g.csv", "0,1\n#N/A,2\n2,0\n", /g.csv:2: found #N\/A, a spreadsheet's error/],
  ["g.csv", "from,to\na,b\nb,#REF!\n", /g.csv:3: found #REF!, a spreadsheet's error/],
  ["g.anynet", "router 0 node 0\nrouter 1 node 0", /g.anynet:2: node 0 is already on router 0/],
])("%s: %j is refused with its line", (file, text, message) => {
  expect(() => parseGraph(text, file)).toThrow(message);
});

test("whole numbers keep their values, and a router has one terminal unless it says otherwise", () => {
  const { wiring } = describe(
    parseGraph("graph { 2 -- 0 -- 1; 0 [terminals=0]; 1 [terminals=2] }"),
  );
  const ends = wiring.map(({ ports }) =>
    ports.map(({ router, terminal }) => router ?? `t${terminal}`),
  );
  expect(ends).toEqual([
    [2, 1],
    [0, "t0", "t1"],
    [0, "t2"],
  ]);
});

test("one router, with terminals on links of latency 1, 5 and 5", () => {
  const network = parseGraph("router 0 node 0 node 1 5 node 2 5");
  const latency = (source, destination) =>
    run({ network, routingDelay: 1, traffic: packets([0, source, destination, 4]) }).meanLatency;
  // (1 + 4) + 2 + 3 flits with one-cycle links, and 4 more for each slow link.
  expect([latency(0, 0), latency(0, 1), latency(2, 0), latency(1, 2)]).toEqual([10, 14, 14, 18]);
});

test("a 4×4 mesh without the link from router 2 to router 3 is served by synth", () => {
  const links = [...Array(16).keys()].flatMap((at) => [
    ...(at % 4 < 3 && at !== 2 ? [[at, at + 1]] : []),
    ...(at < 12 ? [[at, at + 4]] : []),
  ]);
  expect(synth({ network: { links } }).proof).toMatchObject({
    passed: true,
    undelivered: 0,
    channels: 46,
  });
  expect(route({ network: { links } }, 2, 3).path.map(({ router }) => router)).toEqual([
    2, 6, 7, 3,
  ]);
});

test("a result, an image and a proof each hold the graph", () => {
  const readFile = (path) => ({ "nets/g.csv": "a,b\nb,c\nc,a" })[path];
  const notes = [];
  const input = parseExperiment("network: g.csv\ncycles: 300", "nets/e.yaml");
  const result = run(input, { readFile, onNote: (note) => notes.push(note) });
  expect(notes).toEqual([expect.stringContaining("synthesised")]);
  expect(run(parseExperiment(JSON.stringify(result))).meanLatency).toBe(result.meanLatency);
  const { network, program } = result.experiment;
  const { image } = JSON.parse(JSON.stringify(assemble(program, { network })));
  expect(drawVerification(verify({ program: { image } }), "svg")).toContain(">c</text>");
  const changed = { ...network, links: network.links.slice(1) };
  expect(() => verify({ network: changed, program: { image } })).toThrow(/has changed/);
});

test("a picture keeps to pos, and a name stays text", () => {
  const graph = parseGraph('graph { a [pos="0,0!"]; "<b>" [pos="0,50"]; a -- "<b>" }');
  expect(drawNetwork(graph, "svg")).toContain("&#60;b&#62;");
  expect(drawNetwork(graph, "dot")).toMatch(/1 \[pos="0,[1-9]/);
});

test("BookSim2's min takes the path of least latency, and on a tie the lower router", () => {
  const listing = lines(
    "router 0 node 0 router 3 9 router 2 router 1",
    "router 3 node 1 router 1 router 2",
  );
  const { fields } = readBookSim(
    "topology = anynet; routing_function = min; network_file = n;",
    "a.cfg",
    { readFile: () => listing },
  );
  const path = (from, to) =>
    route(fields, from, to).path.map(({ router, port }) => `${router}:${port}`);
  expect(path(0, 1)).toEqual(["0:1", "1:1", "3:0"]);
  expect(path(1, 0)).toEqual(["3:1", "0:0"]);
});

test("synth writes a program that names its graph, so that it stands alone", () => {
  inFolder({ "nets/g.dot": "graph { a -- b -- c -- d -- e -- a }" }, (folder) => {
    expect(flitwork("synth nets/g.dot -o own.rasm --method up-down", folder).status).toBe(0);
    expect(flitwork("verify own.rasm --json", folder).json).toMatchObject({
      passed: true,
      network: "graph:g",
      classes: 1,
    });
  });
});
