/** What the worked example of a chip says, beyond the commands that the manual's test runs. */
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { writeRom } from "../../assembler/index.js";
import { build } from "../../commands/asm/assemble.js";
import { romSet } from "../../commands/asm/rom-set.js";
import { size } from "../../commands/size/size.js";
import { synth } from "../../commands/synth.js";
import { parseGraph } from "../../formats/index.js";
import { sizeReport } from "../../reports/text/size-report.js";
import { createTopology, peerOfPort, terminalPeer } from "../../topology/index.js";
import { inFolder, lines, read } from "../helpers.js";

const page = read("docs/tasks/example-chip.md");
const network = parseGraph(read("examples/chip.dot"), "chip.dot");
const method = "up-down";

test("the figures for every failed link are as the product gives them", () => {
  const result = size({ network, load: 0.15, cycles: 2000 }, { method, latency: 50, anyFaults: 1 });
  const [, shown] = /```text\n(.*?)\n```/s.exec(page);
  expect(sizeReport(result).join("\n").slice(-shown.length)).toBe(shown);
});

const hasIcarus = spawnSync("iverilog", ["-V"]).status === 0;
test.skipIf(!hasIcarus && !process.env.CI)(
  "the Verilog handler delivers every packet from the ROMs alone, in the instructions that were sized",
  () => {
    const { source } = synth({ network }, { method });
    const { words, constants, headers } = romSet(build({ source }, { network }).image);
    const files = {
      "chip.hex": writeRom(words, "hex"),
      "chip.constants.hex": writeRom(constants, "hex"),
      "chip.headers.hex": writeRom(headers, "hex"),
      "handler.v": /title="handler.v"\n(.*?)```/s.exec(page)[1],
      "bench.v": lines(
        "module bench;",
        "  handler h();",
        "  integer at, port, count;",
        "  initial #1 for (at = 0; at < 30 * 26; at = at + 1) begin",
        "    h.route(at / 26, at % 26, port, count);",
        '    $display("%0d %0d", port, count);',
        "  end",
        "endmodule",
      ),
    };
    const decisions = inFolder(files, (cwd) => {
      spawnSync("iverilog", ["-o", "bench", "bench.v", "handler.v"], { cwd });
      const { stdout } = spawnSync("vvp", ["bench"], { cwd, encoding: "utf8", timeout: 20_000 });
      return stdout
        .trim()
        .split("\n")
        .map((row) => row.split(" ").map(Number));
    });
    expect(decisions).toHaveLength(30 * 26);

    const { graph } = createTopology(network);
    const counts = Array.from({ length: 30 }, () => []);
    for (let pair = 0; pair < 26 * 26; pair++) {
      const destination = pair % 26;
      // The routers that have terminals come first, so they share their numbers.
      let router = Math.floor(pair / 26);
      let peer = 0;
      for (let hops = 0; peer >= 0 && hops < 30; hops++) {
        const [port, count] = decisions[router * 26 + destination];
        counts[router].push(count);
        peer = peerOfPort(graph, router, port);
        router = graph.inputRouter[peer];
      }
      expect(terminalPeer(peer)).toBe(destination);
    }
    expect(size({ network, program: { source } }).routers).toMatchObject(
      counts.map((each) => ({
        worstInstructions: Math.max(...each),
        meanInstructions: expect.closeTo(each.reduce((a, b) => a + b) / each.length),
      })),
    );
  },
);
