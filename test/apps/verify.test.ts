import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { drawVerification, verify } from "../../index.js";
import { ROOT, flitwork, inFolder, read } from "../helpers.js";

test("verify --json has the documented fields", () => {
  const { status, json } = flitwork("verify torus:k=5 --json");
  expect(status).toBe(0);
  expect(json).toMatchObject({
    routers: 25,
    terminals: 25,
    channels: 100,
    diameter: 4,
    meanDistance: 2.5,
    maxHops: 4,
    meanHops: 2.5,
    classes: 2,
    undelivered: 0,
    deadlockFree: true,
    cost: { headerBits: 6 },
  });
  expect(json).not.toHaveProperty("cycle");
});

test.each([
  ["mesh:k=3 --program adaptive --expect minimal,adaptive,classes=2", 0],
  ["mesh:k=3 --expect adaptive", 1],
  ["mesh:k=3 --same-as mesh-yx", 1],
  ["mesh:k=3 --expect fast", 2],
  ["mesh:k=3 --jobs 0", 2],
  ["mesh:k=3 --same-as missing.rasm", 2],
])("verify %s exits with %d", (args, status) => {
  expect(flitwork(`verify ${args}`).status).toBe(status);
});

test.each(["w.yaml", "w.json"])("a witness in %s is replayed with no other file", (witness) => {
  const text = inFolder({ "a.rasm": read("programs/broken/mesh-no-escape.rasm") }, (folder) => {
    expect(flitwork(`verify a.rasm --witness ${witness}`, folder).status).toBe(1);
    return readFileSync(join(folder, witness), "utf8");
  });
  inFolder({ [witness]: text }, (folder) => {
    const { status, json } = flitwork(`run ${witness} --json`, folder);
    expect([status, json.status]).toEqual([1, "deadlocked"]);
  });
});

test("with no cycle, no witness is written", () => {
  inFolder({}, (folder) => {
    expect(flitwork("verify mesh:k=3 --witness w.yaml", folder).stdout).toContain(
      "was not written",
    );
    expect(existsSync(join(folder, "w.yaml"))).toBe(false);
  });
});

test("a picture has each channel of the cycle, and a file's name stays text in it", () => {
  const name = '<b>"a" & \\N\u0007.rasm';
  const result = verify({
    network: "mesh:k=2",
    program: { name, source: read("programs/broken/mesh-no-escape.rasm") },
  });
  const [svg, dot] = ["svg", "dot"].map((format) => drawVerification(result, format));
  expect(svg.match(/class="stroke"/g)).toHaveLength(4);
  expect(svg).toContain("&#60;b&#62;&#34;a&#34; &#38; \\N\uFFFD.rasm");
  expect(svg).not.toContain("<b>");
  expect(dot.match(/penwidth/g)).toHaveLength(4);
  expect(dot).toContain('<b>\\"a\\" &amp; \\\\N\uFFFD.rasm');
});

test.each(["--svg same --dot same", "--svg part.inc"])(
  "verify with %s overwrites nothing",
  (flags) => {
    const files = {
      "top.rasm": '.include "part.inc"',
      "part.inc": read("programs/cubes/mesh.rasm"),
    };
    inFolder(files, (folder) => {
      expect(flitwork(`verify top.rasm ${flags}`, folder).status).toBe(2);
      expect(readFileSync(join(folder, "part.inc"), "utf8")).toBe(files["part.inc"]);
    });
  },
);

test("threads change nothing in a proof, even if they fail, and a short one starts none", () => {
  // Only the main thread can read the program, which comes through a pipe.
  const verifyWith = (jobs, HELPERS) => {
    const { status, stdout, stderr } = flitwork(
      `verify mesh:k=5 --program - --json --jobs ${jobs}`,
      ROOT,
      read("programs/adaptive/mesh-adaptive.rasm"),
      { HELPERS, NODE_OPTIONS: "--require ./test/fixtures/thread-probe.cjs" },
    );
    expect(stderr).not.toMatch(/error/i);
    return { status, stdout, ...JSON.parse(stderr.trim().split("\n").at(-1)) };
  };
  const alone = verifyWith(1, "work");
  expect(alone).toMatchObject({ status: 0, threads: 0 });
  expect(JSON.parse(alone.stdout).method).toBe("escape channels");
  const shared = verifyWith(3, "work");
  expect(shared).toMatchObject({ status: 0, stdout: alone.stdout, threads: 2 });
  expect(shared.parts).toBeGreaterThan(0);
  expect(verifyWith(2, "fail")).toEqual({ ...alone, threads: 1 });
  expect(verifyWith(2)).toEqual(alone);
});

test("a program from a pipe that fails its proof is reported as one from a file is", () => {
  const program = read("programs/broken/mesh-missing-escape.rasm");
  const { status, stdout } = flitwork("verify mesh:k=3 --program -", ROOT, program);
  expect(stdout).toMatch(/^failed/);
  expect(status).toBe(1);
});
