import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { commandLine } from "../../apps/workbench/workspace/command-line.js";
import { encodeFragment, parseFragment } from "../../apps/workbench/workspace/link.js";
import { InputError } from "../../index.js";
import { read } from "../helpers.js";

const WORK = {
  experiment: {
    load: 0.2,
    traffic: "hot-spot:terminal=5,fraction=0.2",
    faults: [{ cycle: 0, router: 2, port: 0 }],
    network: "mesh:k=4,n=2",
    program: { name: "mine.rasm", source: "; été\nOUT local\n" },
  },
  pair: [1, 5],
  breakpoints: [{ file: "mine.rasm", line: 2 }],
};
const STORED = { format: "flitwork-workbench", version: 1, ...WORK };
const packed = (data) => `v1.${gzipSync(JSON.stringify(data)).toString("base64url")}`;

test("a link is its work as JSON, gzipped, in base64url", async () => {
  const [version, body] = (await encodeFragment(WORK)).split(".");
  expect([version, JSON.parse(gunzipSync(Buffer.from(body, "base64url")))]).toEqual(["v1", STORED]);
});

test("a link of version 1 opens, also wrapped or at the end of a sentence", async () => {
  const link = read("test/fixtures/workbench-link-1.txt").trim();
  for (const each of [link, `${link.slice(0, 70)}%0A${link.slice(70)}).`])
    expect(await parseFragment(each)).toEqual(WORK);
});

test.each([
  ["v2.AAAA", "a later version"],
  ["introduction", "damaged"],
  [packed({ ...STORED, version: 2 }), "a later version"],
  [packed({ ...STORED, pair: ["<b>"] }), "pair[0]"],
  [
    packed({ ...STORED, experiment: { network: "mesh", program: "other.rasm" } }),
    "the program's source",
  ],
  [packed(" ".repeat(2 ** 25)), "the limit of 32 MiB"],
])("a bad link is refused with its reason (%#)", async (link, reason) => {
  await expect(parseFragment(link)).rejects.toThrow(reason);
});

test("fuzz: a link that is cut or changed is refused, or else gives the same work", () => {
  const link = packed(STORED);
  return fc.assert(
    fc.asyncProperty(
      fc.nat(link.length - 1),
      fc.nat(400),
      fc.string({ maxLength: 2 }),
      async (at, count, put) => {
        const outcome = await parseFragment(link.slice(0, at) + put + link.slice(at + count)).catch(
          (error) => error,
        );
        if (!(outcome instanceof InputError)) expect(outcome).toEqual(WORK);
      },
    ),
  );
});

test("the command line quotes a user's text, and falls back on a file", () => {
  const program = { name: "--it's; mine", source: "" };
  expect(commandLine("run", { ...WORK.experiment, program }).text).toBe(
    "flitwork run mesh:k=4,n=2 --program 'it'\\''s; mine.rasm' --traffic hot-spot:terminal=5,fraction=0.2 --load 0.2 --fail-link 2:0",
  );
  expect(commandLine("sweep", { network: { links: [[0, 1]] }, program })).toEqual({
    text: "flitwork sweep experiment.yaml",
    needs: "experiment",
  });
});
