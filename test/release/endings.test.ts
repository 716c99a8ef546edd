/** Ctrl-C, a closed pipe, a full disk and a read-only folder. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, read } from "../helpers.js";
import { inTurn } from "./in-turn.js";
import { commandNames } from "./surface.js";

const NOBODY = 65_534;
const STUDY = "study collinear-matrix-array";
const RUN = "run mesh:k=2 --load 0.1 --warmup 0 --cycles 50";
const SWEEP = "sweep mesh:k=2 --loads 0.1 --warmup 0 --cycles 50 --jobs 1";
const ENDLESS = "mesh:k=2 --load 0.1 --cycles 900000000";

const FILES = {
  "a.csv": "1,2\n3,4\n",
  "words.hex": "00000000\n",
  "sweep.json": read("test/fixtures/releases/0.1.0/sweep/sweep.json"),
  script: "continue\ncontinue\n",
  "out/old.json": "earlier",
  "out/old.hex": "earlier",
  "out/old.txt": "earlier",
  "out/old.html": "earlier",
};

const PRINTERS = [
  "--help",
  "list",
  "completion bash",
  "describe mesh:k=2",
  "new mesh:k=2 fresh.rasm --force",
  "asm mesh --listing",
  "asm mesh --format bin",
  "disasm words.hex",
  "exec figure-8",
  "route mesh:k=2 0 3 --trace",
  "source-route bmin 0 1",
  "verify mesh:k=2 --json",
  "permutations omega:n=2",
  "reliability mesh:k=2",
  "diagnose omega:n=2",
  "distance mesh:k=2",
  "twins fat-tree:k=2,n=2",
  "tables mesh:k=2",
  "size mesh:k=2",
  `${RUN} --hops -`,
  SWEEP,
  "report sweep.json",
  "model omega:n=2 --queues none",
  "multiply a.csv a.csv",
  "debug mesh:k=2 --packet 0:3 --script script",
  "convert mesh:k=2",
  "synth mesh:k=2",
  "study",
  "workbench --out site",
];

const WRITERS = [
  "new mesh:k=2 out/old.txt --force",
  "asm mesh -o out/old.hex",
  "disasm words.hex -o out/old.txt",
  "describe mesh:k=2 --svg out/old.txt --dot out/new.dot",
  "verify ring:k=4 --program ring-no-dateline --svg out/old.txt",
  "diagnose omega:n=2 --save-log out/old.txt",
  "diagnose omega:n=2 --plan -o out/old.json",
  "multiply a.csv a.csv -o out/old.txt",
  "convert mesh:k=2 -o out/old.json",
  "synth mesh:k=2 -o out/old.txt",
  `${RUN} --hops out/old.txt --vcd out/new.vcd`,
  `${RUN} --jobs 2 --report out/old.html`,
  `${SWEEP} --out out`,
  "report sweep.json --out out",
  `${STUDY} --out out`,
  "workbench --out out",
];

/** Every file under a folder, hidden ones too, with its text. */
function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true });
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path), "utf8")]),
  );
}

const withFiles = test.extend({
  cwd: async ({ task }, use) => {
    const folder = mkdtempSync(join(tmpdir(), `flitwork-${task.id}-`));
    mkdirSync(join(folder, "out"));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    await use(folder);
    chmodSync(join(folder, "out"), 0o755);
    rmSync(folder, { recursive: true });
  },
});

function expectEach(endings, status, message) {
  const isRight = (each) =>
    each.status === status && message.test(each.stderr) && !/^\s+at |internal/m.test(each.stderr);
  expect(endings.filter((each) => !isRight(each))).toEqual([]);
}

function started(args, cwd, nodeFlags = []) {
  const child = spawn(process.execPath, [...nodeFlags, CLI, ...args.split(" ")], {
    cwd,
    timeout: 100_000,
    killSignal: "SIGKILL",
  });
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  child.stdin.on("error", () => {});
  const ended = once(child, "close").then(([code, signal]) => ({ ending: code ?? signal, stderr }));
  return { child, ended };
}

test("every command is tried here", () => {
  const commands = commandNames();
  const tried = PRINTERS.map((command) => command.split(" ")[0]);
  expect(commands.length).toBeGreaterThan(20);
  expect(tried).toEqual(expect.arrayContaining(commands));
});

describe.skipIf(process.platform === "win32")("a closed pipe", () => {
  withFiles("is no error", ({ cwd }) => {
    // The reader has gone before any command starts.
    const shell = 'mkfifo pipe; : < pipe & exec > pipe; wait; "$@"';
    expectEach(inTurn(PRINTERS, { cwd, shell }), 0, /^(?![^]*error)/);
  });

  withFiles("changes neither a verdict nor the files", ({ cwd }) => {
    const shell = 'mkfifo pipe; : < pipe & exec > pipe; wait; "$@"';
    const commands = ["verify ring:k=4 --program ring-no-dateline", `${RUN} --hops - --vcd a.vcd`];
    expect(inTurn(commands, { cwd, shell }).map(({ status }) => status)).toEqual([1, 0]);
    expect(readFileSync(join(cwd, "a.vcd"), "utf8")).toMatch(/^#[5-9]\d\n$/m);
  });

  withFiles.for([
    [`run ${ENDLESS} --hops -`, /^Stopped at cycle .* Nothing reads the output/m],
    [`debug ${ENDLESS}`, /^(?![^]*error)/],
  ])("ends %s", async ([args, message], { cwd }) => {
    const { child, ended } = started(args, cwd);
    await once(child.stdout, "data");
    child.stdout.destroy();
    child.stdin.write("where\n");
    expect(await ended).toEqual({ ending: 0, stderr: expect.stringMatching(message) });
  });
});

describe.skipIf(process.platform === "win32")("a full disk", () => {
  withFiles.skipIf(!existsSync("/dev/full"))("under standard output is an error", ({ cwd }) => {
    const endings = inTurn(PRINTERS, { cwd, shell: '"$@" > /dev/full' });
    expectEach(endings, 2, /^error: cannot write the output: the disk is full$/m);
  });

  withFiles("leaves every file as it was", ({ cwd }) => {
    const endings = inTurn(WRITERS, { cwd, shell: 'ulimit -f 0; "$@"' });
    expectEach(endings, 2, /^error: cannot write out\/\S+: it would be larger than a file may be/m);
    expect(filesIn(cwd)).toEqual(FILES);
  });

  withFiles("that has room for one file of two changes neither", ({ cwd }) => {
    // In blocks of 512 bytes or more: the hops of one packet fit, but not the waveform.
    const command = `${RUN} --hops out/old.txt --hops-packet 0 --vcd out/old.hex`;
    expectEach(inTurn([command], { cwd, shell: 'ulimit -f 1; "$@"' }), 2, /write out\/old.hex/);
    expect(filesIn(cwd)).toEqual(FILES);
  });

  withFiles("aside, a log behind /dev/stdout is added to", ({ cwd }) => {
    inTurn(["convert mesh:k=2 -o /dev/stdout"], { cwd, shell: '"$@" >> out/old.txt' });
    expect(filesIn(cwd)["out/old.txt"]).toMatch(/^earlier[^]*network: mesh/);
  });
});

describe.skipIf(process.platform === "win32")("what is read-only is refused, and left", () => {
  /** Root may write anywhere, so it becomes a user, with a copy of the program which that one can read. */
  function asUser(commands, cwd) {
    if (process.getuid() !== 0) return inTurn(commands, { cwd });
    cpSync(dirname(CLI), join(cwd, "dist"), { recursive: true });
    chmodSync(cwd, 0o755);
    return inTurn(commands, { cwd, dist: join(cwd, "dist"), user: NOBODY });
  }

  withFiles.for([
    ["a folder", 0o555, 0o666, [...WRITERS, `run ${ENDLESS} --report out/old.html`]],
    ["a file", 0o777, 0o444, WRITERS.slice(0, 3)],
  ])("%s", ([, folderMode, fileMode, commands], { cwd }) => {
    const out = join(cwd, "out");
    const before = filesIn(out);
    for (const name of Object.keys(before)) chmodSync(join(out, name), fileMode);
    chmodSync(out, folderMode);
    expectEach(asUser(commands, cwd), 2, /^error: cannot write out\S*: permission is denied$/m);
    expect(filesIn(out)).toEqual(before);
  });
});

describe.skipIf(process.platform === "win32")("Ctrl-C", () => {
  withFiles.for(["SIGINT", "SIGHUP"])("or %s stops a recording", async (signal, { cwd }) => {
    const args = `run ${ENDLESS} --jobs 2 --vcd out/old.txt --report out/old.html`;
    const { child, ended } = started(args, cwd);
    await expect
      .poll(() => readdirSync(join(cwd, "out")).join(), { timeout: 60_000, interval: 5 })
      .toContain(".tmp");
    child.kill(signal);
    expect(await ended).toEqual({
      ending: 130,
      stderr: expect.stringMatching(/^Stopped at cycle .* No file was changed/m),
    });
    expect(filesIn(cwd)).toEqual(FILES);
  });

  withFiles("ends a debugger's script", async ({ cwd }) => {
    const { child, ended } = started(`debug ${ENDLESS} --script script`, cwd);
    for await (const text of child.stdout.iterator({ destroyOnReturn: false }))
      if (String(text).includes("(flitwork) continue")) break;
    child.stdout.resume();
    child.kill("SIGINT");
    expect(await ended).toEqual({ ending: 130, stderr: expect.stringMatching(/at script:1/) });
  });

  withFiles.for([
    ["asm mesh -o out/old.hex", "old.hex", "old.layout.json"],
    [`${SWEEP} --out out`, "points.csv", "report.html"],
  ])(
    "as %s moves its files into place lets it finish that",
    async ([args, first, last], { cwd }) => {
      const interrupter = `const fs = require("node:fs"), { renameSync } = fs;
      fs.renameSync = (from, to) => {
        if (to.endsWith("${first}")) process.kill(process.pid, "SIGINT");
        renameSync(from, to);
      };`;
      writeFileSync(join(cwd, "interrupter.cjs"), interrupter);
      const { ended } = started(args, cwd, ["--require", "./interrupter.cjs"]);
      expect((await ended).ending).toBe("SIGINT");
      const names = readdirSync(join(cwd, "out"));
      expect(names).toContain(last);
      expect(names.filter((name) => name.startsWith("."))).toEqual([]);
    },
  );
});
