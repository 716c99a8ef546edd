import { describe, expect, test } from "vitest";
import { run, verify } from "../../index.js";
import { PROGRAMS } from "../../programs/index.js";

const FLAT = ["mesh:k=2", "mesh:k=5", "mesh:k=6", "mesh:k0=3,k1=6", "mesh:k0=7,k1=2"];
const SIZES = {
  mesh: [...FLAT, "mesh:k=4,n=1", "mesh:n=3,k0=2,k1=3,k2=4"],
  torus: ["torus:k=2", "torus:k=3", "torus:k=5", "torus:k=6", "torus:n=3,k0=4,k1=2,k2=3"],
  ring: ["ring:k=3", "ring:k=8", "ring:k=9"],
};

describe.each(PROGRAMS.filter(({ file }) => /^(adaptive|random)\/|mesh-yx/.test(file)))(
  "$name",
  ({ name: program, topologies, file, source }) => {
    const sizes = source.includes(".require n == 2") ? FLAT : topologies.flatMap((id) => SIZES[id]);

    test.each(sizes)("is proven on %s", (network) => {
      const result = verify({ network, program });
      expect(result).toMatchObject({
        passed: true,
        undelivered: 0,
        deadlockFree: true,
        warnings: [],
      });
      expect(result.minimal).toBe(!program.includes("valiant"));
    });

    test("is of its kind, and keeps moving under overload", () => {
      const experiment = { network: `${topologies[0]}:k=5`, program };
      const { adaptive, deterministic, classes } = verify(experiment);
      expect({ adaptive, deterministic }).toEqual({
        adaptive: file.startsWith("adaptive/"),
        deterministic: file.startsWith("cubes/"),
      });
      const overload = { load: 1, vcs: classes, bufferFlits: 2, routingDelay: 1, cycles: 3000 };
      expect(run({ ...experiment, ...overload }).status).toBe("saturated");
    });
  },
);

test("on a 2×2 mesh, fully adaptive routes have a cycle of four channels, until X first is their escape", () => {
  const [alone, escaping] = ["mesh-no-escape", "mesh-adaptive"].map((program) =>
    verify({ network: "mesh:k=2", program }),
  );
  expect(alone).toMatchObject({ adaptive: true, minimal: true, classes: 1, deadlockFree: false });
  expect(alone.cycle.map(({ router }) => router).sort()).toEqual([0, 1, 2, 3]);
  expect(escaping).toMatchObject({
    adaptive: true,
    minimal: true,
    classes: 2,
    deadlockFree: true,
    method: "escape channels",
  });
});

describe("each broken program fails for the reason that it teaches", () => {
  const failing = (network, program) => verify({ network, program }, { witness: true });

  test.each([
    ["ring:k=8", "ring-no-dateline", "channel dependencies", 8],
    ["mesh:k=2", "mesh-no-escape", "channel dependencies", 4],
    ["mesh:k=5", "mesh-shared-class", "channel dependencies", 4],
    ["mesh:k=4", "mesh-missing-escape", "channel dependencies", 4],
    ["ring:k=8", "ring-forgotten-dateline", "escape channels", 8],
  ])(
    "on %s, %s has a cycle of %s, and its witness deadlocks",
    (network, program, method, length) => {
      const result = failing(network, program);
      expect(result).toMatchObject({ passed: false, undelivered: 0, deadlockFree: false, method });
      expect(result.cycle).toHaveLength(length);
      result.cycle.forEach((step, at) => {
        expect(step.router).toBe(result.cycle.at(at - 1).next);
        expect(step.text).toMatch(/OUT|ALT/);
      });
      expect("missingEscape" in result).toBe(program === "mesh-missing-escape");
      expect(result.witness.traffic.packets.length).toBeLessThan(40);
      expect(run(result.witness).status).toBe("deadlocked");
    },
  );

  test("a two-bit header on eight routers loses every packet for routers 4 to 7", () => {
    expect(failing("ring:k=8", "ring-narrow-header")).toMatchObject({
      undelivered: 8 * 4,
      failures: [
        {
          kind: "wrong terminal",
          destination: 4,
          router: 0,
          text: expect.stringContaining("OUT  local"),
        },
      ],
    });
  });

  test("with north and south mixed up, only packets that stay in their row arrive", () => {
    const { undelivered, failures } = failing("mesh:k=4", "mesh-off-the-edge");
    expect(undelivered).toBe(16 * 12);
    expect(failures[0]).toMatchObject({
      kind: "program check",
      message: expect.stringContaining("port 2"),
    });
  });

  test("detours without a limit are a loop", () => {
    const { failures } = failing("mesh:k=4", "mesh-livelock");
    expect(failures[0].kind).toBe("loop");
    expect(failures[0].path.slice(0, -1).map(({ next }) => next)).toContain(
      failures[0].path.at(-1).next,
    );
  });
});
