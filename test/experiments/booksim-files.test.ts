/** How a BookSim2 file is read, whatever network it describes. */
import { describe, expect, test } from "vitest";
import { BOOKSIM_KEYS } from "../../experiments/booksim/import.js";
import { readBookSim } from "../../experiments/index.js";
import { looksLikeBookSim } from "../../formats/index.js";
import { InputError, attempt } from "../../support/index.js";
import { flitwork, inFolder, lines } from "../helpers.js";

const PLAIN = lines(
  "topology = mesh;",
  "k = 3;",
  "routing_function = dor;",
  "packet_size = {{1,5}};",
  "injection_rate = 0.05;",
  "sample_period = 100;",
);

const read = (text, ...overrides) => readBookSim(text, "a.cfg", { overrides });
const keysThatAre = (treatment) =>
  Object.keys(BOOKSIM_KEYS).filter((key) => BOOKSIM_KEYS[key].treatment === treatment);

describe("syntax", () => {
  test("what is left out has BookSim2's default, and the rate counts packets", () => {
    expect(read(PLAIN).notes).toEqual([]);
    expect(read(PLAIN).fields).toMatchObject({
      network: "mesh:k=3,n=2",
      vcs: 16,
      bufferFlits: 8,
      routingDelay: 1,
      switchAllocator: "islip",
      load: 0.15,
      warmup: 300,
      seed: 0,
    });
    expect(read(PLAIN, "injection_rate_uses_flits=1").fields.load).toBe(0.05);
  });

  test.each([
    ["Windows' line ends and mark", `\uFEFF${PLAIN.replaceAll("\n", "\r\n")}\x1A`],
    ["carriage returns alone", PLAIN.replaceAll("\n", "\r")],
    ["one line, with no spaces or last semicolon", PLAIN.replace(/\s|;\s*$/g, "")],
    ["tabs, and values on the next line", PLAIN.replaceAll(" = ", "\t=\n\t")],
    ["comments", `// k = 9; see http://a/b\n${PLAIN.replaceAll(";", ";// n = 3;")}`],
    ["comments after #", `# k = 9;\n${PLAIN.replaceAll(";", "; # n = 3;")}`],
    ["spaces in a list", PLAIN.replace("{{1,5}}", "{ {1, 5} }")],
    ["a quoted value", PLAIN.replace("mesh", '"mesh"')],
    ["an empty item in a list", PLAIN.replace("{{1,5}}", "{,{1,,5},}")],
    ["a comment straight after a number", PLAIN.replace("3;", "3// was 4;\n;")],
    ["an exponent", PLAIN.replace("0.05", "5e-2")],
    ["a key given twice", `k = 7;\n${PLAIN}`],
  ])("a file with %s means the same", (_, text) => {
    expect(looksLikeBookSim(text)).toBe(true);
    expect(read(text).fields).toEqual(read(PLAIN).fields);
  });

  test.each([
    [PLAIN.replace("3;", "3"), "a.cfg:2: a ; is missing after k = 3"],
    [PLAIN.replace("k = 3", "k 3"), 'a.cfg:2: found "k 3"; write key = value;'],
    [PLAIN.replace("3", ""), "a.cfg:2: k has no value"],
    [PLAIN.replace("3;", ""), "a.cfg:2: k has no value"],
    [PLAIN.replace("3", "2.5"), "a.cfg:2: k = 2.5: it must be a whole number"],
    [PLAIN.replace("0.05", "0,05"), "a.cfg:5: injection_rate = 0,05: it must be a number"],
    [`${PLAIN}num_vc = 2;`, 'a.cfg:7: BookSim2 has no key "num_vc"; did you mean "num_vcs"?'],
    ["topology = mesh;", "give one, in the file or after it, as in routing_function=dor"],
    ["// k = 2;", "a.cfg: it has no settings"],
  ])("mistake %# is refused with its place", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe("as in BookSim2, no number replaces a list", () => {
  const REPLIES = PLAIN.replace("packet_size = {{1,5}};", "use_read_write = 1;");
  const fieldsOf = (...parts) => read(...parts).fields;

  test.each([
    ["packet_size", PLAIN, 2, 8],
    ["injection_rate", PLAIN, 0.1, 0.2],
    ["use_read_write", PLAIN, 1, 0],
    ["write_fraction", REPLIES, 0.25, 0.75],
    ["read_request_size", REPLIES, 2, 3],
    ["write_reply_size", REPLIES, 2, 3],
  ])("%s", (key, whole, listed, other) => {
    const text = whole.replace("packet_size = {{1,5}};", "");
    const [list, number] = [`${key}={${listed}};`, `${key}=${other};`];
    const expected = fieldsOf(text, `${key}=${listed}`);
    expect(fieldsOf(text, number)).not.toEqual(expected);
    for (const order of [
      [list, number],
      [number, list],
    ]) {
      expect(fieldsOf(text + order.join(""))).toEqual(expected);
      expect(fieldsOf(text + order[0], order[1])).toEqual(expected);
      expect(fieldsOf(text, ...order)).toEqual(expected);
    }
    expect(fieldsOf(text, list, `${key}={${other}}`)).toEqual(fieldsOf(text, number));
  });

  test("a note says so, and how to change it", () => {
    expect(read(PLAIN, "packet_size=8").notes).toEqual([
      expect.stringMatching(/packet_size = 8 has no effect.* a.cfg:4; .* write packet_size=\{8\}/),
    ]);
  });

  test("but a key that a sweep varies does", () => {
    const { json } = inFolder({ "a.cfg": PLAIN }, (folder) =>
      flitwork("sweep a.cfg --vary packet_size=1,8 --loads 0.05 --jobs 1 --json", folder),
    );
    const [short, long] = json.curves.map(({ rows }) => rows[0].meanLatency);
    expect(long - short).toBeGreaterThan(5);
  });
});

describe("every problem is reported at once", () => {
  const problemsOf = (text) => attempt(() => read(text)).message.split("\n  ");

  test("the keys of GPGPU-Sim's fork are named together", () => {
    const text = lines(
      "use_map = 0; flit_size = 40; network_count = 2;",
      "topology = fly; k = 8; n = 1; routing_function = dest_tag;",
      "input_buffer_size = 256; sim_type = gpgpusim;",
    );
    expect(problemsOf(text).slice(1)).toEqual([
      expect.stringMatching(
        /^a.cfg:1: use_map, flit_size, network_count, input_buffer_size: .*GPGPU-Sim's fork/,
      ),
      expect.stringContaining("a.cfg:3: sim_type = gpgpusim"),
    ]);
  });

  test("so are unknown keys, bad values and refused keys", () => {
    const text = `${PLAIN}frob = 1; num_vc = 2; credit_delay = x; sw_allocator = slip; traffic = no; router = chaos;`;
    expect(
      problemsOf(text)
        .slice(1)
        .map((line) => /^a.cfg:7: (?:.*key ")?(\w+)/.exec(line.split(";")[0])[1])
        .sort(),
    ).toEqual(["credit_delay", "frob", "num_vc", "router", "sw_allocator", "traffic"]);
  });

  test.each([
    ["topology", "Topology"],
    ["mesh", "mseh"],
  ])("writing %s as %s is one problem", (right, wrong) => {
    expect(problemsOf(PLAIN.replace(right, wrong))).toHaveLength(1);
  });
});

describe("network_file", () => {
  const [FAST, SLOW] = [1, 20].map((latency) =>
    lines(`router 0 node 0 router 1 ${latency}`, `router 1 node 1 router 0 ${latency}`),
  );
  const graphFrom = (files, path, ...overrides) => {
    const readFile = (name) => {
      if (files[name]) return files[name];
      throw new InputError(`cannot read ${name}`);
    };
    const text = `topology = anynet; routing_function = min; network_file = ${path};`;
    return JSON.stringify(readBookSim(text, "sub/a.cfg", { readFile, overrides }).fields.network);
  };
  const BOTH = { net: FAST, "sub/net": SLOW };

  test.each([
    ["only the working directory has it", { "sub/net": SLOW }, "sub/net"],
    ["only the configuration's folder has it", { "sub/net": SLOW }, "net"],
    ["both have the same", { net: SLOW, "sub/net": SLOW }, "net"],
    [
      "the two differ only in spacing",
      { net: `\n${SLOW.replaceAll("\n", " \r\n")}`, "sub/net": SLOW },
      "net",
    ],
    ["its path has two slashes", BOTH, "sub//net"],
    ["an argument chooses", BOTH, "net", "network_file=sub/net"],
  ])("is found where %s", (_, ...parts) => {
    expect(graphFrom(...parts)).toContain('"latency":20');
  });

  test("is asked for where two differ, and both places are named where there is none", () => {
    expect(() => graphFrom(BOTH, "net")).toThrow("network_file=net or network_file=sub/net");
    expect(graphFrom(BOTH, "net", "network_file=net")).not.toContain('"latency":20');
    expect(() => graphFrom({}, "net")).toThrow("cannot read net; and cannot read sub/net");
  });
});

describe("a file that has a built-in's name", () => {
  const FILES = {
    torus: "topology = torus; k = 3; routing_function = dim_order;",
    "mesh-yx": lines(".topology mesh:k=2,n=1", ".header dest = dest", "OUT 1"),
    mesh: "Notes on meshes\n",
    "ring/points.csv": "",
  };
  const run = (args) => inFolder(FILES, (folder) => flitwork(args, folder));

  test.each([
    [
      "convert torus -o -",
      "torus:k=3",
      /both a file here and a built-in topology. The file is used/,
    ],
    ["describe torus:", "torus:k=8", /^$/],
    ["describe mesh", "mesh:k=8", /The topology is used/],
    ["describe ring", "ring:k=", /^$/],
    ["describe mesh-yx", "mesh:k=2,n=1", /built-in program. The file is used/],
    ["convert mesh:k=2 --program mesh-yx -o -", "OUT 1\n", /built-in program. The file is used/],
    ["asm mesh-yx", "mesh:k=2,n=1", /built-in program. The file is used/],
  ])("%s shows %j", (args, shown, note) => {
    expect(run(args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(shown),
      stderr: expect.stringMatching(note),
    });
  });

  const saved = (args) => () => flitwork(args).stdout;
  test.each([
    ["the text of describe", saved("describe ring")],
    ["the JSON of describe", saved("describe ring --json")],
    ["a sweep", saved("sweep ring:k=3 --loads 0.1 --cycles 50 --json")],
    ["a shell script", () => lines("#!/bin/sh", "load=0.1; flitwork run ring --load $load")],
  ])("%s hides neither the topology nor its program", (_, text) => {
    const { stdout } = inFolder({ ring: text() }, (folder) =>
      flitwork("convert ring --program ring -o -", folder),
    );
    expect(stdout).toMatch(/^network: ring(?::k=64)?\nprogram: ring$/m);
  });

  test.each([
    ["a run's result", saved("run ring:k=3 --cycles 50 --json")],
    ["an experiment in JSON", () => '{ "network": "ring:k=3" }'],
    ["a commented configuration", () => `// Three routers\n  ${FILES.torus}`],
  ])("%s is meant", (_, text) => {
    const { stdout } = inFolder({ ring: text() }, (folder) => flitwork("describe ring", folder));
    expect(stdout).toMatch(/^\w+:k=3/);
  });

  test("an experiment is no program, and a program with no .topology is no network", () => {
    const files = {
      ring: lines("network: ring:k=3", "program:", "  source: |", "    OUT 1"),
      mesh: "OUT 1\n",
    };
    inFolder(files, (folder) => {
      const convert = (args) => flitwork(`convert ${args} -o -`, folder).stdout;
      expect(convert("ring:k=4 --program ring")).toContain("program: ring\n");
      expect(convert("mesh --program mesh")).toMatch(/network: mesh[^]*OUT 1\n/);
    });
  });
});

// The last two expect 0.9 and 0.009 packets a cycle from the nine terminals.
test.each([
  ["sample_period=100", 700],
  ["sample_period=2000", 10_000],
  ["sample_period=5000 sim_count=2", 30_000],
  ["max_samples=8", 5000],
  ["injection_rate=0.1", 23_000],
  ["injection_rate=0.001", 100_000],
])("with %s, the window is %d cycles", (keys, cycles) => {
  const text = PLAIN.replace("sample_period = 100;", "");
  expect(read(text, ...keys.split(" ")).fields.cycles).toBe(cycles);
});

describe("no key is silently ignored", () => {
  test.each(keysThatAre("refused"))("%s is refused by name, except at its default", (key) => {
    expect(() => read(`${PLAIN}${key} = 7;`)).toThrow(`a.cfg:7: ${key} = 7: this is not modelled`);
    expect(read(PLAIN, `${key}=${BOOKSIM_KEYS[key].default}`).notes).toEqual([]);
  });

  test("a noted key has a note, and changes nothing", () => {
    expect(keysThatAre("noted")).toEqual(expect.arrayContaining(["watch_out", "limit"]));
    for (const key of keysThatAre("noted")) {
      const { fields, notes } = read(`${PLAIN}${key} = 7;`);
      expect(notes).toEqual([expect.stringContaining(`a.cfg:7: ${key} = 7: `)]);
      expect(fields).toEqual(read(PLAIN).fields);
    }
  });

  test("the keys that the other settings leave idle share a note", () => {
    expect(read(PLAIN, "batch_size=5", "xr=2").notes).toEqual([
      "a.cfg: batch_size, xr: these have no effect with the other settings, here or in BookSim2",
    ]);
  });
});

describe("the command line", () => {
  const FILES = {
    "mesh.cfg": PLAIN,
    more: "k = 4; num_vcs = 2; watch_out = -;",
    "ring/config": lines(
      "topology = anynet; routing_function = min; network_file = links;",
      "injection_rate = 0.05; sample_period = 100;",
    ),
    "ring/links": lines(
      "router 0 node 0 router 1 3",
      "router 1 node 1 router 2",
      "router 2 node 2",
    ),
  };

  test("further files and key=value apply in order, and flags last", () => {
    const { json, stderr } = inFolder(FILES, (folder) =>
      flitwork("run mesh.cfg k=5 more num_vcs=3 seed=4 --seed 9 --json", folder),
    );
    expect(json.experiment).toMatchObject({ network: "mesh:k=4,n=2", vcs: 3, seed: 9 });
    expect(stderr).toContain("note: more:1: watch_out = -");
  });

  test("a mistake in an override is blamed on the command line", () => {
    const { status, stderr } = inFolder(FILES, (folder) => flitwork("run mesh.cfg k=x", folder));
    expect([status, stderr]).toEqual([2, expect.stringContaining("the command line: k = x")]);
  });

  test.each(["mesh.cfg traffic=tornado", "ring/config"])("%s converts to the same run", (args) => {
    inFolder(FILES, (folder) => {
      expect(flitwork(`convert ${args} -o same.yaml`, folder).status).toBe(0);
      const { json } = flitwork(`run ${args} --json`, folder);
      expect(json.status).toBe("ok");
      expect(flitwork("run same.yaml --json", folder).json).toEqual(json);
    });
  });

  test("verify takes the file too", () => {
    const { status } = inFolder(FILES, (folder) => flitwork("verify mesh.cfg k=4", folder));
    expect(status).toBe(0);
  });
});
