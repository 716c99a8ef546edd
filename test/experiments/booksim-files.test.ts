/** How a BookSim2 file is read, whatever network it describes. */
import { describe, expect, test } from "vitest";
import { BOOKSIM_KEYS } from "../../experiments/booksim/import.js";
import { readBookSim } from "../../experiments/index.js";
import { looksLikeBookSim } from "../../formats/index.js";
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
    [PLAIN.replace("3", "2.5"), "a.cfg:2: k = 2.5: it must be a whole number"],
    [PLAIN.replace("0.05", "0,05"), "a.cfg:5: injection_rate = 0,05: it must be a number"],
    [`${PLAIN}num_vc = 2;`, 'a.cfg:7: BookSim2 has no key "num_vc"; did you mean "num_vcs"?'],
    ["topology = mesh;", "give one, in the file or after it, as in routing_function=dor"],
    ["// k = 2;", "a.cfg: it has no settings"],
  ])("mistake %# is refused with its place", (text, message) => {
    expect(() => read(text)).toThrow(message);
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
