import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { memoryLimit } from "../../apps/cli/host/memory.js";
import { CLI, ROOT, flitwork, inFolder, lines, read } from "../helpers.js";

const MESH = read("programs/cubes/mesh.rasm");

test("each command's JSON has its documented fields", () => {
  const number = expect.any(Number);
  expect(flitwork("list --json").json.topologies.find(({ id }) => id === "mesh")).toMatchObject({
    id: "mesh",
    family: expect.any(String),
    params: { k: 8, n: 2 },
    programs: expect.arrayContaining(["mesh"]),
  });
  expect(flitwork("describe torus:k=4 --json").json).toMatchObject({
    routers: 16,
    names: expect.arrayContaining([expect.objectContaining({ usage: "coord(node, i)" })]),
  });
  expect(flitwork("asm figure-8 --json").json).toMatchObject({
    words: expect.arrayContaining([0x0b000004]),
    diagnostics: [],
  });
  expect(flitwork("exec figure-8 --set R1=0b1010 C2=1 --json").json).toMatchObject({
    port: 3,
    class: 0,
    instructions: 6,
    registers: { R1: 2, C2: 1 },
  });
  expect(flitwork("route mesh:k=4 1 5 --json").json).toMatchObject({
    delivered: true,
    hops: 1,
    path: [
      { router: 1, inport: 4, port: 2, class: 0, instructions: 6 },
      { router: 5, inport: 3, port: 4, class: 0, instructions: 7 },
    ],
  });
  expect(flitwork("run mesh:k=4 --load 0.1 --cycles 500 --json").json).toMatchObject({
    status: "ok",
    cycles: number,
    offeredLoad: 0.1,
    acceptedLoad: number,
    meanLatency: number,
    meanHops: number,
    packets: { created: number, delivered: number, dropped: 0, inFlight: number },
    experiment: { cycles: 500 },
    version: expect.any(String),
  });
});

test.each([
  ["", 0, /Usage: flitwork/],
  ["run --help", 0, /--routing-delay/],
  ["run mesh:k=4 --load 1 --cycles 300", 0, /saturated/],
  [
    "run ring:k=8 --program ring-no-dateline --load 1",
    1,
    /deadlocked[^]*ring-no-dateline.rasm:\d+/,
  ],
  ["exec loop.rasm", 1, /loop.rasm:2: program check/],
  ["route loop.rasm 0 1", 1, /loop.rasm:2: program check[^]*router 0, input 4/],
  ["run loop.rasm", 1, /loop.rasm:2: program check[^]*header: dest = /],
  ["rnu mesh", 2, /unknown command "rnu"; did you mean "run"/],
  ["run mesh --buffer 4", 2, /"--buffer-flits", .* see flitwork run --help-all\n$/],
  ["run fat", 2, /did you mean "fat-tree".* see flitwork list\n$/],
  ["run mesh --program zzz", 2, /unknown program "zzz"\. For the full list, see flitwork list/],
  ["run mesh --traffic bit", 2, /"bit-complement" or "bit-reverse"\? .* see flitwork list\n$/],
  ["run mesh --switching zzz", 2, /Valid: wormhole, cut-through, store-and-forward\n$/],
  ["sweep mesh --vary vsc=1,2", 2, /did you mean "vcs"\? .* see flitwork run --help-all\n$/],
  [
    "sweep omega:n=2 --vary jam=none,1:crossed --loads 0.1 --cycles 99 --jobs 1",
    0,
    /B: jam=1:crossed/,
  ],
  ["completion csh", 2, /Valid: bash, zsh, fish/],
  ["run", 2, /missing required argument/],
  ["run mesh --json=true", 2, /^error: --json takes no value$/m],
  ["run mesh --no-drian", 2, /did you mean "--no-drain"/],
  ["run mesh --laod 1", 2, /unknown flag "--laod"; did you mean "--load"/],
  ["run mesh --load fast", 2, /--load: found "fast", but it must be a number from 0 to 1/],
  ["run mesh --seed -1", 2, /--seed: found -1/],
  ["run mseh", 2, /did you mean "mesh"/],
  ["run mesh:k=5000", 2, /limit of 1,048,576/],
  ["run lop.rasm", 2, /cannot read lop.rasm: .*did you mean "loop.rasm"/],
  ["run bad.yaml", 2, /bad.yaml:2:1: vcs: found 0/],
  ["run bad.yaml --vcs 99", 2, /--vcs: found 99/],
  ["run mesh --reprogram soon", 2, /CYCLE:PROGRAM/],
  ["run figure-8", 2, /names no network/],
  ["route mesh 0 64", 2, /destination: there is no terminal 64 .* 0–63/],
  ["exec figure-8 --set R1=ten", 2, /a name and a whole number/],
  ["exec figure-8 --set R1=0x100000000", 2, /--set R1: found 4294967296/],
  ["asm mesh --network mesh.yaml", 2, /cannot read mesh.yaml/],
  ["exec rom.hex", 2, /is a ROM/],
  ["asm .", 2, /it is a folder/],
  ["asm binary.rasm", 2, /not a text file/],
  ["asm mesh -o out.rom", 2, /add --format/],
  ["asm mesh -o nowhere/out.hex", 2, /cannot write nowhere\/out.hex/],
  ["asm loop.rasm -o loop.rasm --format hex", 2, /would overwrite the source/],
  ["new mesh loop.rasm", 2, /already exists/],
])("flitwork %s exits with %d, and changes no file", (args, code, message) => {
  const files = {
    "loop.rasm": lines(".topology mesh", "loop: B loop"),
    "bad.yaml": "network: mesh\nvcs: 0\n",
    "binary.rasm": "\x7fELF\x02\0\0\0\0\0\x01",
  };
  inFolder(files, (cwd) => {
    const { status, stdout, stderr } = flitwork(args, cwd);
    expect([status, code === 2 ? stderr : stdout]).toEqual([code, expect.stringMatching(message)]);
    expect(stdout + stderr).not.toMatch(/^\s+at .*:\d+/m);
    expect(
      Object.fromEntries(
        readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")]),
      ),
    ).toEqual(files);
  });
});

test("with --json, an error is a JSON document too", () => {
  inFolder({ "a.rasm": "\nOUT nope\n" }, (cwd) => {
    const diagnostics = [
      {
        severity: "error",
        message: expect.stringContaining("nope"),
        file: "a.rasm",
        line: 2,
        column: 5,
      },
    ];
    expect(flitwork("asm a.rasm --json", cwd)).toMatchObject({
      status: 2,
      json: { words: [], diagnostics },
    });
    expect(flitwork("run mesh --program a.rasm --json", cwd)).toMatchObject({
      status: 2,
      json: { diagnostics },
    });
    expect(flitwork("run mesh --vcs 0 --json", cwd).json.error).toMatch(/^--vcs/);
  });
});

test("a path in a file is relative to that file, and flags override it", () => {
  const files = {
    "deep/e.yaml": lines("network: mesh:k=3", "program: ../p q/é.rasm", "load: 0.1", "cycles: 200"),
    "p q/é.rasm": '.include "xy.rasm"',
    "p q/xy.rasm": MESH,
  };
  const { experiment } = inFolder(
    files,
    (cwd) => flitwork("run deep/e.yaml --load 0.05 --json", cwd).json,
  );
  expect(experiment).toMatchObject({
    load: 0.05,
    cycles: 200,
    program: { name: "é.rasm", includes: { "xy.rasm": MESH } },
  });
});

test.each([
  ["UTF-16 with a mark", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  [
    "Windows-1252, with its own letters only in comments,",
    (text) => Buffer.from(text.replace("’", "'").replace("…", "\x85"), "latin1"),
  ],
])("a program saved as %s assembles", (_, encode) => {
  const files = { "a.rasm": encode("; café … more\r\nBC B'1111’, 1\r\nOUT 3\r\n") };
  expect(inFolder(files, (cwd) => flitwork("asm a.rasm --json", cwd).json.words)).toEqual([
    0x0af00001, 0x0b000003,
  ]);
});

test.each(["hex", "bin", "ihex", "json"])(
  "a %s file goes back to source with the same words, whatever it is called",
  (format) => {
    inFolder({}, (cwd) => {
      const { words } = flitwork(`asm torus -o out.rom --format ${format} --json`, cwd).json;
      expect(flitwork("disasm out.rom -o back.rasm", cwd).status).toBe(0);
      expect(flitwork("asm back.rasm --json", cwd).json.words).toEqual(words);
    });
  },
);

test("new writes a program that runs, at the size asked for", () => {
  inFolder({}, (cwd) => {
    expect(flitwork("new torus:k=3,n=3 mine.rasm", cwd).status).toBe(0);
    expect(flitwork("run mine.rasm --cycles 200 --json", cwd).json).toMatchObject({
      status: "ok",
      experiment: { network: "torus:k=3,n=3" },
    });
  });
});

test("control codes in a source line do not reach the terminal", () => {
  const { stderr } = inFolder({ "a.rasm": "NOPE ; \x1b[2J" }, (cwd) => flitwork("asm a.rasm", cwd));
  expect([stderr.includes("NOPE"), stderr.includes("\x1b")]).toEqual([true, false]);
});

test.skipIf(process.platform === "win32")(
  "a reader that goes away ends the output quietly, and the exit code is kept",
  () => {
    const { stdout, stderr } = inFolder(
      { "long.rasm": ".repeat 9000\nCMP R1, R1\n.endr\nOUT 0" },
      (cwd) =>
        spawnSync(
          "sh",
          [
            "-c",
            '("$0" "$1" exec long.rasm --trace --json; echo $? >&2) | head -n 1',
            process.execPath,
            CLI,
          ],
          { cwd, encoding: "utf8" },
        ),
    );
    expect([stdout, stderr]).toEqual(["{\n", expect.stringMatching(/^(note: .*\n)?1\n$/)]);
  },
);

test("a flag that has a --no- form keeps its own default when neither is given", () => {
  const counts = (flags) =>
    /of the 24 permutations/.test(flitwork(`permutations omega:n=2 ${flags}`).stdout);
  const tested = "--permutation 0,1,2,3";
  expect(["", "--no-count", tested, `${tested} --count`].map(counts)).toEqual([
    true,
    false,
    false,
    true,
  ]);
});

test("V8 accepts the saved bytecode of all that a run of a user's files loads", () => {
  const watcher = `const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(text, options) {
        super(text, options);
        console.error(require("node:path").basename(options.filename), this.cachedDataRejected);
      }
    };`;
  const files = {
    "watcher.cjs": watcher,
    "run.yaml": "network: mesh:k=2\nprogram: own.rasm\ntraffic: neighbour\nload: 0\ncycles: 1",
    "own.rasm": "OUT local",
  };
  inFolder(files, (folder) => {
    const { stderr } = flitwork("run run.yaml", folder, "", { NODE_OPTIONS: "-r ./watcher.cjs" });
    expect(stderr).toContain("everyday.cjs false\n");
    // Under a cap on memory, a flag is changed before the libraries are loaded.
    if (memoryLimit() > 2 ** 32) expect(stderr).toContain("yaml.cjs false\nchevrotain.cjs false\n");
  });
});

test("bytecode from another version of Node is set aside", () => {
  const damaged = {
    "everyday.bytecode": "not bytecode",
    "libraries/chevrotain.bytecode": "nor this",
  };
  const { stdout } = inFolder(damaged, (folder) => {
    for (const file of ["flitwork.cjs", "everyday.cjs", "libraries/chevrotain.cjs"])
      copyFileSync(join(ROOT, "dist", file), join(folder, file));
    return spawnSync(process.execPath, [join(folder, "flitwork.cjs"), "asm", "mesh"], {
      encoding: "utf8",
    });
  });
  expect(stdout).toMatch(/11 words/);
});

test("the help of all commands comes with no warning from Node", () => {
  const { status, stdout, stderr } = flitwork("--help-all");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain("Usage: flitwork multiply");
});

test("an output named - is the same as none, so nothing else is printed with it", () => {
  inFolder({}, (cwd) => {
    flitwork("asm torus -o out.hex", cwd);
    for (const command of ["disasm out.hex", "convert mesh", "convert mesh --json"])
      expect(flitwork(`${command} -o -`, cwd).stdout).toBe(flitwork(command, cwd).stdout);
  });
});
