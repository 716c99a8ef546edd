import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { followLine } from "../../debugger/breakpoints/locations.js";
import { CLI, flitwork, inFolder, lines } from "../helpers.js";

const XY = lines(
  ".topology mesh:k=4",
  ".equ EAST = 0",
  "CMP dest, #router",
  "BEQ here",
  "AND dest, #3, R9",
  "CMP R9, #router % k",
  "BGT east",
  "BLT west",
  "CMP dest, #router",
  "BGT north",
  "OUT 3",
  "east: OUT EAST",
  "west: OUT 1",
  "north: OUT 2",
  "here: OUT local",
);

/** Each command's entry, from `--json`. */
function session(args, commands, files = {}) {
  return inFolder(
    { "xy.rasm": XY, ...files },
    (folder) => flitwork(`debug ${args} --json`, folder, lines(...commands)).json.commands,
  );
}

test("one packet from 1 to 5 has a row for each hop", () => {
  // Six instructions from cycle 2; then four cycles to the next router, and seven instructions there.
  expect(session("mesh:k=4 --packet 1:5", ["continue", "history"])[1].data).toMatchObject([
    { cycle: 8, router: 1, input: 4, output: 2, class: 0 },
    { cycle: 19, router: 5, input: 3, output: 4, class: 0 },
  ]);
});

test("a lone handler steps through Figure 8, and a changed register changes its answer", () => {
  const entries = session("figure-8 --set R1=10", [
    "step 3",
    "info registers R2",
    "p/t R1",
    "set R2 = 1",
    "finish",
    "rs 3",
    "rs",
    "p R2",
  ]);
  expect(entries[1].data).toMatchObject([{ value: 3, changed: true }]);
  expect(entries[2].output).toEqual(["R1 = 0b1010"]);
  expect(entries[4].output.at(-1)).toBe("Routed in 6 instructions: port 1, class 0");
  expect(entries[7].data).toBe(0);
});

test("a condition picks out one router and destination in a loaded network", () => {
  const [, stop, sum] = session("xy.rasm --load 0.1", [
    "break east if router == 9 && dest == 15",
    "c",
    "print dest + EAST + coord(router, 1)",
  ]);
  expect(stop).toMatchObject({ at: { router: 9, line: 12 }, data: { reason: "breakpoint" } });
  expect(sum.data).toBe(17);
});

test.each([
  ["break north", "next"],
  ["next", "break north"],
  ["next", "break 14"],
])(
  "after %s and %s, the breakpoint fires at the same instruction though a line is put above it",
  (first, second) => {
    const edited = XY.replace("BEQ here", "BEQ here\nCMP dest, dest");
    const entries = session(
      "xy.rasm --packet 0:13",
      [first, second, "reload edited.rasm", "continue", "print pc"],
      { "edited.rasm": edited },
    );
    expect(entries[3].at).toMatchObject({ router: 1, file: "edited.rasm", line: 15 });
    expect(entries[4].data).toBe(12);
  },
);

test.each([
  ["a\nb\nc", "x\na\nb\nc", 2, 3],
  ["a\nb\nc", "b\nc", 3, 2],
  ["a\nb\nc", "x\na\nB2\nc", 2, 3],
  ["a\nb\nc", "a\nc", 2, 2],
  ["a\nb\nc", "x\n  a ; why\nb", 1, 2],
])("from %j to %j, line %d goes to %d", (before, after, line, expected) => {
  expect(followLine(before, after, line)).toBe(expected);
});

test("a line that uses a macro stops at the macro's first word, and where names that line", () => {
  const [, stop, where] = session("mesh:k=4 --program valiant --packet 0:15", [
    "break 32",
    "continue",
    "where",
  ]);
  expect(stop.at.cycle).toBe(
    session("mesh:k=4 --program valiant --packet 0:15", ["break second", "continue"])[1].at.cycle,
  );
  expect(where.output.at(-1)).toContain("mesh-valiant.rasm:32");
});

test("reloading the same firmware changes no figure, though it draws", () => {
  const args = "mesh:k=3 --program valiant --load 0.1 --cycles 500";
  const { latency } = session(args, ["goto 100", "reload", "goto end"])[2].data.result;
  expect(latency).toEqual(flitwork(`run ${args} --json`).json.latency);
});

test("a condition with a name that the firmware has lost does not fire, and one with no answer says so", () => {
  const lost = session("mesh:k=4 --packet 0:3", [
    "break if target[0] == 99",
    "reload west-first",
    "continue",
  ]);
  expect([lost[1].output[1], lost[2].data.reason]).toEqual([
    expect.stringContaining("lacks this"),
    "end",
  ]);
  expect(
    session("mesh:k=4 --packet 0:3", ["break if 1 / (hops - 2) == 9", "c"])[1].output[1],
  ).toContain("division by zero");
});

test.each([
  ["--switching store-and-forward --packet-flits 40 --buffer-flits 40", "tail"],
  ["--link-latency 50", "crossing"],
])("with %s, why tells of a wait for the %s", (flags, kind) => {
  expect(
    session(`mesh:k=4 --packet 0:3 ${flags}`, ["goto 20", "why 0"])[1].data.links,
  ).toMatchObject([{ kind }]);
});

test("firmware with a mistake changes nothing, and other classes restart the run", () => {
  const files = { "bad.rasm": "OUT nowhere", "two.rasm": `${XY}.classes 2` };
  const entries = session(
    "xy.rasm --load 0.1",
    ["goto 50", "reload bad.rasm", "reload", "reload two.rasm"],
    files,
  );
  expect(entries[1].error).toContain("bad.rasm:1");
  expect(entries.slice(2).map(({ at }) => at.cycle)).toEqual([50, 0]);
});

test("a deadlock is shown in the cycle in which it forms, and why goes round it", () => {
  const ring = "ring:k=6 --program no-dateline --load 1 --vcs 1 --buffer-flits 2";
  const [stop, inside, , before] = session(ring, [
    "continue",
    "info packets",
    "reverse-cycle",
    "continue",
  ]);
  expect([stop.data.reason, before.at.cycle]).toEqual(["deadlock", stop.at.cycle]);
  const packet = /why (\d+)/.exec(stop.output.at(-1))[1];
  const { links, cycleFrom } = session(ring, ["continue", `why ${packet}`])[1].data;
  expect(links.length - cycleFrom).toBeGreaterThan(2);
  for (const link of links) expect(inside.data.map((each) => each.packet)).toContain(link.packet);
});

test("why leads from a packet that waits to the one that moves", () => {
  const list =
    "network: mesh:k=3,n=1\nvcs: 1\nroutingDelay: 1\ntraffic: { packets: [{ cycle: 0, source: 1, destination: 2, flits: 99 }, { cycle: 0, source: 0, destination: 2 }] }";
  const [, why] = session("list.yaml", ["goto 30", "why 1"], { "list.yaml": list });
  expect(why.data).toEqual({
    links: [
      expect.objectContaining({ packet: 1, kind: "channel", at: { router: 1, inport: 1, vc: 0 } }),
      expect.objectContaining({ packet: 0, kind: "delivering" }),
    ],
  });
});

test.each([
  ["brek 3", /did you mean "break"/],
  ["re", /could be reverse-step or/],
  ["break eest", /did you mean "east"/],
  ["break 99", /its last is on line 15/],
  ["break east if ruoter == 1", /did you mean "router"/],
  ["break east if router = 1", /write ==/],
  ["print dst", /did you mean "dest"\? For the full list, see the completions/],
  ["print 1 / 0", /division by zero/],
  ["set R1 = 1 << 40", /does not fit/],
  ["info router 16", /from 0 to 15/],
  ["delete 4", /no breakpoint 4/],
])("%s is a mistake that the session survives", (command, message) => {
  const [mistake, next] = session("xy.rasm --packet 0:1", [command, "where"]);
  expect(mistake.error).toMatch(message);
  expect(next.at.line).toBe(3);
});

test("a script and a pipe give the same text, and an empty line in a pipe repeats", () => {
  const text = lines("b up", "c", "", "info registers", "n");
  inFolder({ "commands.txt": text.replaceAll("\n", "\r\n") }, (folder) => {
    const piped = flitwork("debug mesh --packet 0:9", folder, text);
    expect(flitwork("debug mesh --packet 0:9 --script commands.txt", folder)).toMatchObject({
      status: 0,
      stdout: piped.stdout,
    });
  });
  expect(session("mesh --packet 0:3", ["next", "", ""]).map(({ at }) => at.router)).toEqual([
    1, 2, 3,
  ]);
});

test.each([
  ["run mesh:k=3 --program off-the-edge --load 0.1", /program check/],
  ["run ring:k=6 --program no-dateline --load 1 --vcs 1", /A deadlock has just formed/],
  ["verify ring:k=8 --program narrow-header", /wrong terminal/],
  ["verify mesh:k=2 --program no-escape", /Breakpoint 1\nCycle .* at router 0/],
  ["verify mesh:k=2 --program no-escape --witness w.yaml", /A deadlock has just formed/],
  ["verify mesh:k=4 --program shared-class", /Breakpoint 1\nCycle .* at router 0/],
  ["verify mesh:k=3 --same-as mesh-yx", /Breakpoint 1\nCycle .* at router 4/],
])("%s prints a command that opens at the fault", (args, expected) => {
  inFolder({}, (folder) => {
    const [, command] = /: flitwork (debug .*)/.exec(flitwork(args, folder).stdout);
    const words = command.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));
    expect(flitwork(words, folder).stdout).toMatch(expected);
  });
});

const hasScript = /util-linux/.test(
  spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "",
);
if (!hasScript && !process.env.CI)
  console.warn("Skipping the terminal's test, which needs util-linux's script.");

describe.skipIf(!hasScript && !process.env.CI)("at a real terminal", () => {
  test("it completes, recalls, repeats, colours, pauses at Ctrl-C, and reloads an edited file", async () => {
    const folder = mkdtempSync(join(tmpdir(), "flitwork-"));
    writeFileSync(join(folder, "xy.rasm"), XY);
    const command = `exec "$NODE" "$CLI" debug xy.rasm --load 0.1 --cycles 900000000`;
    const env = {
      ...process.env,
      NODE: process.execPath,
      CLI,
      NO_COLOR: "",
      TERM: "xterm",
      SHELL: "/bin/sh",
    };
    const child = spawn("script", ["-qec", command, "/dev/null"], { cwd: folder, env });
    const exited = new Promise((resolve) => child.on("exit", resolve));
    let screen = "";
    child.stdout.on("data", (data) => (screen += data));
    const type = async (keys, expected) => {
      screen = "";
      child.stdin.write(keys);
      await expect.poll(() => screen, { timeout: 30_000, interval: 10 }).toMatch(expected);
    };
    try {
      await type("", /\(flitwork\) /);
      await type("tbr\t", /tbreak /);
      await type("nor\t", /north /);
      await type("\r", /Breakpoint 1.* at north.*\(flitwork\) /s);
      await type("c\r", /\[1;36m=> xy.rasm:14.*\(flitwork\) /s);
      await type("rs\r", /xy.rasm:10.*\(flitwork\) /s);
      await type("\r", /xy.rasm:9.*\(flitwork\) /s);
      await type("\x1b[A\r", /xy.rasm:8.*\(flitwork\) /s);
      await type("continue\r", /simulating cycles/);
      await type("\x03", /Paused.*\(flitwork\) /s);
      await type("half a line\x03", /type quit/);
      await type("break 12\r", /xy.rasm:12.*\(flitwork\) /s);
      writeFileSync(join(folder, "xy.rasm"), `; edited\n${readFileSync(join(folder, "xy.rasm"))}`);
      await type("reload\r", /Reloaded.*\(flitwork\) /s);
      await type("c\r", /=> xy.rasm:13 +east.*\(flitwork\) /s);
      child.stdin.write("\x04");
      expect(await exited).toBe(0);
    } finally {
      child.kill();
      rmSync(folder, { recursive: true });
    }
  });
});
