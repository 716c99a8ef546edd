import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Table, TraceReader, looksLikeTrace, readLog, readMatrix } from "../../formats/index.js";
import { parseGraph, run } from "../../index.js";
import { createTopology } from "../../topology/index.js";

const MESH = createTopology("mesh:k=4");
const hostOf = (text, notes = []) => ({ readFile: () => text, onNote: (note) => notes.push(note) });

function packetsIn(text) {
  const reader = new TraceReader(new Table("t.csv", hostOf(text)), MESH, 4);
  const rows = [];
  for (let packet; (packet = reader.next());)
    rows.push([packet.cycle, packet.source, packet.destination, packet.flits]);
  return rows;
}

const linksIn = (text, notes = []) =>
  parseGraph(text, "g.csv", hostOf(text, notes))
    .links.map(({ from, to, latency }) => `${from}-${to}${latency ? `:${latency}` : ""}`)
    .join(" ");

const matrixIn = (text, network = "mesh:k=2", notes = []) =>
  readMatrix("m.csv", hostOf(text, notes), createTopology(network));

describe("every kind of table", () => {
  const dress = fc.record({
    separator: fc.constantFrom(",", ";", "\t", "|", " ", ", ", "   ", ",\t"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    quotes: fc.constantFrom("", '"'),
    title: fc.constantFrom([], ["Results of run 4"], ["Made by", "", "# on Monday, at 9"]),
    isUpper: fc.boolean(),
    isReversed: fc.boolean(),
    gap: fc.nat(5),
  });
  const saved = (rows, { separator, lineEnd, quotes, title, isUpper, isReversed, gap }) => {
    const lines = rows.map((row, at) =>
      (isReversed ? row.toReversed() : row)
        .map((cell) => quotes + (isUpper && at === 0 ? String(cell).toUpperCase() : cell) + quotes)
        .join(separator),
    );
    return [...title, ...lines.toSpliced(gap, 0, "", separator)].join(lineEnd);
  };
  const holds = (rows, read, expected) =>
    fc.assert(
      fc.property(dress, (how) => void expect(read(saved(rows, how))).toEqual(expected)),
      { seed: 20, numRuns: 150 },
    );

  test("gives the same packets however a trace is saved, by the fast path or not", () => {
    const rows = Array.from({ length: 130 }, (_, at) => [
      at * 97,
      at % 16,
      (at * 7) % 16,
      1 + (at % 5),
    ]);
    const remarked = rows.map((row, at) => [...row, ["read", "0x1F.5", 7, "a/b"][at % 4]]);
    holds([["cycle", "source", "destination", "flits", "kind"], ...remarked], packetsIn, rows);
  });

  test("gives the same links", () => {
    const rows = [
      ["from", "to", "latency"],
      ["a", "b", 2],
      ["b", "c", 30],
    ];
    holds(rows, linksIn, "a-b:2 b-c:30");
  });

  test("gives the same deliveries", () => {
    const rows = [
      ["source", "destination", "arrived"],
      [6, 3, 5],
      [1, 2, "lost"],
    ];
    holds(rows, (text) => readLog("l.csv", MESH, hostOf(text)), [
      { source: 6, destination: 3, arrived: 5 },
      { source: 1, destination: 2, arrived: null },
    ]);
  });

  test.each([
    [
      ["from", "t0", "t1"],
      ["t1", 2, 0],
      ["t0", 0, 1.5],
    ],
    [
      ["source", 1, 2],
      [2, 2, 0],
      [1, 0, 1.5],
    ],
  ])("gives the same matrix, labelled %j", (...rows) => {
    holds(rows, (text) => matrixIn(text, "mesh:k=2,n=1"), [
      [0, 1.5],
      [2, 0],
    ]);
  });
});

describe("a trace", () => {
  test.each([
    "# destination source cycle\n2 1 5\n",
    "# Columns: dst, src, time\n2 1 5\n",
    "dst,src,cycle\n2 1 5\n",
    "#,dst,src,cycle\n0,2,1,5\n",
    ",cycle,source,destination\n0,5,1,2\n",
    "time (cycles),src,dst\ncycles,id,id\n5,1,2\nTotal,1,2\n",
    'cycle,src,dst,note\n5,1,2,"two\nlines"\n',
    "Seed,42\ncycle,src,dst,colour\n5,1,2,#ff0000 # red\n",
    "# the time is from a source to its destination\n5,1,2\n",
    "# made\r\r# by Ann\r\r# dst src cycle\r2 1 5\r",
    "# from Ann to Bob\n5 1 2\n",
    "# Each line is: dst src cycle\n2 1 5\n",
    "16 node mesh\ntime (cycles) dst src\n5 2 1\n",
    "| dst | src | cycle |\n|---|---|---|\n| 2 | 1 | 5 |\n",
    "dst\tsrc\tcycle\n2\t1 5\n",
    "cycle src dst op flag flits\n5 1 2 read [hit] 4\n",
    "op,cycle,src,dst\nsum,5,1,2\n",
    "op,cycle,src,dst,flits\nmax,5,1,2,4\nTotal,,,,4\n",
  ])("is read by its heading: %j", (text) => expect(packetsIn(text)).toEqual([[5, 1, 2, 4]]));

  test("may follow thousands of lines of comment", () => {
    expect(packetsIn(`${"# a remark\n".repeat(5000)}5 1 2\n`)).toEqual([[5, 1, 2, 4]]);
  });

  test("may be files that were joined, each with its heading", () => {
    expect(packetsIn("5,1,2\n\uFEFFdst,src,cycle\n4,3,6\n")).toEqual([
      [5, 1, 2, 4],
      [6, 3, 4, 4],
    ]);
  });

  test.each([
    [
      "quelle,ziel,zeit\n1,2,5\n",
      /t.csv:1: the heading "quelle, ziel, zeit" has no column named cycle/,
    ],
    ["# src_router dst_router cycle\n1 2 5\n", /t.csv:1: .* has no column named source/],
    ["time (ns),src,dst\n5,1,2\n", /t.csv:1: .* has no column named cycle/],
    ["time (in ns),src,dst\n5,1,2\n", /t.csv:1: .* has no column named cycle/],
    ["# src dst when\n1 2 5\n", /t.csv:1: .* has no column named cycle/],
    ["5,x\n6,1,2\n", /t.csv:1: found "x"/],
    ["time,src,dst\nns,-,-\n5,1,2\n", /t.csv:2: found "ns"/],
    ["cycle,src,dst,to\n5,1,2,3\n", /t.csv:1: both "dst" and "to" may be the column destination/],
    ['"cycle" "src" "dst"\n"1" 5 1 2\n', /t.csv:2: found 4 columns/],
    ['cycle,src,dst,note\n5,1,2,"a\nb"\n6,1,\n', /t.csv:4: the destination is missing/],
    ['{"cycle": 5, "source": 1, "destination": 2}\n', /t.csv:1: this is JSON; .*CSV/],
  ])("is refused where it would be a guess: %j", (text, message) => {
    expect(() => packetsIn(text)).toThrow(message);
  });

  test("names a column that it does not read", () => {
    const host = hostOf("cycle,src,dst,size (bytes)\n5,1,2,64\n");
    const { notes } = run({ network: "mesh:k=2", traffic: { trace: "t.csv" } }, host);
    expect(notes).toContain("These columns of t.csv are not used: size (bytes).");
  });

  test("is told from a table of links by its heading", () => {
    const texts = ["My run\nTick;Src;Dst\n0;1;2", "from,to,cycles\n0,1,2", "0,1,2"];
    expect(texts.map(looksLikeTrace)).toEqual([true, false, false]);
  });
});

describe("a list of links", () => {
  test.each([
    ["# FromNodeId\tToNodeId\n0\t1\n1\t2\n", "0-1 1-2"],
    ["Rack #1,Rack #2\nRack #2,Rack #3 # spare\n", "Rack #1-Rack #2 Rack #2-Rack #3"],
    ["a,src\nsrc,dst\ndst,sum\nsum,1\n1,a\n", "a-src src-dst dst-sum sum-1 1-a"],
    ["from,to\n3,2\n0,1\n1,2\n", "3-2 0-1 1-2"],
    ["# 3 2\n0 1\n1 2\n", "0-1 1-2"],
    ["3\n0 1\n1 2\n", "0-1 1-2"],
    ["0,1,2\n1,2,3\nTotal,3,5\n", "0-1:2 1-2:3"],
    ["from,to\n東京,大阪\n京都,奈良\n", "東京-大阪 京都-奈良"],
    ["kind,from,to\nя,ж,з\nю,з,и\n", "ж-з з-и"],
    ["id,from,to\n1,u,v\n2,v,w\n", "u-v v-w"],
    ["Nodes,3\nEdges,2\nfrom,to\n1,2\n2,3\n", "1-2 2-3"],
    ["from,to\na,b\nto,from\nc,b\n", "a-b b-c"],
    ["from,to\nadd,sum\nsum,1\n", "add-sum sum-1"],
    ["h1 1\nh2 2\n1 2\n", "h1-1 h2-2 1-2"],
    ["0\t1 5\n1 2\t6\n", "0-1:5 1-2:6"],
  ])("is read: %j", (text, links) => expect(linksIn(text)).toBe(links));

  test.each([
    ["Nodes 3\n1 2\n2 3\n", /g.csv:1: the heading "Nodes, 3" has no column named from/],
    ["0 -> 1\n1 -> 2\n", /g.csv:1: found "->"/],
  ])("is refused where it would be a guess: %j", (text, message) => {
    expect(() => linksIn(text)).toThrow(message);
  });

  test("says so if only some links are listed both ways, as in a directed graph", () => {
    const notes = [];
    expect(linksIn("a,b\nb,a\nb,c\n", notes)).toBe("a-b b-a b-c");
    expect(notes).toEqual([expect.stringContaining("only some links are listed in both")]);
  });

  test.each([
    "3 2\n0 1\n1 2\n",
    "3 2\n1 2 5\n2 3 5\n",
    "2,3\n0,1\n1,2\n",
    "3 3 2\n1 2\n2 3\n",
    "3 2\n0 1\n1 0\n1 2\n2 1\n",
    "# from to\n3 2\na b\nb c\n",
  ])("that may begin with counts is refused: %j", (text) => {
    expect(() => linksIn(text)).toThrow(
      /g.csv:\d: .* is ambiguous: it may be a link, or the counts/,
    );
  });

  test.each([
    "from,to,bandwidth",
    "# source target weight",
    "from,to,latency (ns)",
    "# u v bandwidth (Gbps)",
  ])("does not take another column for latency: %s", (heading) => {
    const notes = [];
    expect(linksIn(`${heading}\n0,1,4\n1,2,4\n`, notes)).toBe("0-1 1-2");
    expect(notes).toEqual([expect.stringMatching(/g.csv:1: the column ".*" is not read/)]);
  });
});

describe("a matrix", () => {
  const LINE = parseGraph("graph { cpu -- gpu -- mem -- io }");
  const NAMED = "from,cpu,gpu,io,mem\ncpu,0,0,0,1\ngpu,0,0,0,0\nio,0,0,0,0\nmem,0,0,0,0\n";

  test("labelled with a graph's names sends cpu's packets two hops, to mem", () => {
    const experiment = { network: LINE, cycles: 500, traffic: { matrix: "m.csv" } };
    expect(run(experiment, hostOf(NAMED)).meanHops).toBe(2);
  });

  test.each([
    ",T0,T1,T2,T3\nT3,9,0,0,0\nT0,0,1,0,0\nT1,0,0,0,0\nT2,0,0,0,0\n",
    ",3,2,1,0\n3,0,0,0,9\n0,0,0,1,0\n1,0,0,0,0\n2,0,0,0,0\n",
    "dst 2,dst 1,dst 3,dst 4\nsrc 4,0,9,0,0\nsrc 1,1,0,0,0\nsrc 2,0,0,0,0\nsrc 3,0,0,0,0\n",
    "Row Labels,T1,T0,T2,T3,Grand Total\nT1,,,,,\nT2,,,,,\nT3,,9,,,9\nT0,1,,,,1\nGrand Total,1,9,,,10\n",
    "#,T1,T0,T2,T3\nT0,1,0,0,0\nT1,0,0,0,0\nT2,0,0,0,0\nT3,0,9,0,0\n",
    "T1 T0 T2 T3\nT0,1,0,0,0\nT1,0,0,0,0\nT2,0,0,0,0\nT3,0,9,0,0\n",
    "Run 4\n,T1,T0,T2,T3\n,MB,MB,MB,MB\nT0,1,0,0,0\nT1,0,0,0,0\nT2,0,0,0,0\nT3,0,9,0,0\n",
    "from,T0,T1,T2,T3\n-,-,-,-,-\nT0,0,1,0,0\nT1,0,0,0,0\nT2,0,0,0,0\nT3,9,0,0,0\n",
    ",src,T0,T1,T2,T3\n0,T3,9,0,0,0\n1,T0,0,1,0,0\n2,T1,0,0,0,0\n3,T2,0,0,0,0\n",
    "dst 1 0 2 3\nsrc\n0 1 0 0 0\n1 0 0 0 0\n2 0 0 0 0\n3 0 9 0 0\n",
    "src,to_1,to_0,to_2,to_3\n0,1,0,0,0\n1,0,0,0,0\n2,0,0,0,0\n3,0,9,0,0\n",
    "0,1,0,2,3\n0,1,0,0,0\n1,0,0,0,0\n2,0,0,0,0\n3,0,9,0,0\n",
  ])("has its rows and columns placed by their labels: %j", (text) => {
    expect(matrixIn(text)).toEqual([
      [0, 1, 0, 0],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
      [9, 0, 0, 0],
    ]);
  });

  test("follows a name to its terminal, past routers that have none", () => {
    const star = parseGraph("graph { hub [terminals=0]; hub -- 20; hub -- 10 }");
    expect(matrixIn(",10,20\n10,0,7\n20,0,0\n", star)).toEqual([
      [0, 0],
      [7, 0],
    ]);
  });

  test("takes words for a built-in network's terminals in the order of the rows, and says so", () => {
    const notes = [];
    expect(matrixIn(",b,a\na,1,0\nb,0,2\n", "mesh:k=2,n=1", notes)).toEqual([
      [0, 1],
      [2, 0],
    ]);
    expect(notes).toEqual([expect.stringContaining('"a" is terminal 0')]);
  });

  test.each([
    ["mesh:k=2", "cpu0,0,1,0,0\ncpu1,0,0,2,0\nmem0,0,0,0,3\nmem1,4,0,0,0\n"],
    ["mesh:k=2", "L2,0,1,0,0\ncpu0,0,0,2,0\nmem1,0,0,0,3\nddr3,4,0,0,0\n"],
    [LINE, "# traffic among io mem gpu cpu\n0 1 0 0\n0 0 2 0\n0 0 0 3\n4 0 0 0\n"],
  ])("keeps its order where its words are no numbering or heading: %#", (network, text) => {
    expect(matrixIn(text, network).join(" ")).toBe("0,1,0,0 0,0,2,0 0,0,0,3 4,0,0,0");
  });

  test.each([
    ["0;1,250\n0,5;0\n", 1.25],
    ["0;1.250\n0,5;0\n", 1250],
    ["0;1.250\n0.5;0\n", 1.25],
    ['0,"1,250"\n"0,5",0\n', 1.25],
  ])("takes its decimal mark from its other numbers: %j", (text, weight) => {
    expect(matrixIn(text, "mesh:k=2,n=1")).toEqual([
      [0, weight],
      [0.5, 0],
    ]);
  });

  test.each([
    [
      NAMED.replace("\nmem", "\nmam"),
      LINE,
      /"mam" is repeated, or names no terminal; did you mean "mem"/,
    ],
    [
      NAMED.replace(/\b(cpu|gpu|io|mem)\b/g, "x$1"),
      LINE,
      /"xcpu" is repeated, or names no terminal/,
    ],
    [NAMED.replace("io,mem", "mam,io"), "mesh:k=2", /"mam" is repeated, or names no terminal/],
    ["T0,0,1,0\nT1,0,0,0\nT7,0,0,0\n", "ring:k=3", /"T7" is repeated, or names no terminal/],
    ["T0,0,1,0\nT1,0,0,0\nT1,0,0,0\n", "ring:k=3", /"T1" is repeated/],
    ["T1,0,1,0\nT0,0,0,0\nT2,0,0,0\n", "ring:k=3", /both rows and columns need them/],
    ["# io mem gpu cpu\n" + "0 1 2 3\n".repeat(4), LINE, /both rows and columns need them/],
    [",T1,T0\n1,0,1\n2,2,0\n", "mesh:k=2,n=1", /both rows and columns need them/],
    [",T0,T1\nT9,,5\nT0,0,1\nT1,2,0\n", "mesh:k=2,n=1", /found 3 rows/],
    [",src0,src1\ndst0,0,1\ndst1,2,0\n", "mesh:k=2,n=1", /the destinations in one column/],
    ["src 0 1\ndst\n0 0 1\n1 2 0\n", "mesh:k=2,n=1", /the destinations in one column/],
    ["src,0,1\n".repeat(3), "mesh:k=2,n=1", /found 0 rows/],
    ["dst_id,0,1\n0,0,1\n1,2,0\n", "mesh:k=2,n=1", /the destinations in one column/],
    ["dst,0,1\n0,0,1\n1,2,0\n", "mesh:k=2,n=1", /the destinations in one column/],
    [
      "source,destination,weight\n0,1,5\n1,2,5\n2,0,5\n",
      "ring:k=3",
      /the destinations in one column/,
    ],
  ])("is refused where its labels do not fit: %j", (text, network, message) => {
    expect(() => matrixIn(text, network)).toThrow(message);
  });
});
