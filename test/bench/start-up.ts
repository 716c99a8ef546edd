/** Commands that have almost nothing to do. Flitwork's share of one is its time beyond that of `node -e 0`. */
import { aligned } from "../../support/index.js";
import { flitwork, medians, scratchFile, timed, verdict } from "./measure.js";

const { OLDER_FLITWORK } = process.env;

export function startUp() {
  const created = flitwork(["new", "mesh", scratchFile("new.rasm", ""), "--force", "--json"]);
  const file = scratchFile("mesh.rasm", JSON.parse(created.stdout).source);
  // Each has the most that its share may be, as a multiple of Node's own time.
  const cases = [
    [["--version"], 1.5],
    [["route", "mesh", 0, 9], 1.5],
    [["run", "mesh", "--packet", "0:5"], 2],
    [["asm", file], 2.5],
  ];
  const rows = cases.map(([words, most]) => {
    const [bare, own, older] = medians(21, [
      () => timed(process.execPath, ["-e", "0"]),
      () => flitwork(words),
      ...(OLDER_FLITWORK ? [() => flitwork(words, { cli: OLDER_FLITWORK })] : []),
    ]);
    const share = own - bare;
    return [
      words[0],
      ...[bare, share].map((seconds) => (1000 * seconds).toFixed(0)),
      `${(share / bare).toFixed(1)}×`,
      verdict(share <= most * bare, `${most}×`),
      older ? `${(share / (older - bare)).toFixed(2)} of the older build's share` : "",
    ];
  });
  return aligned([["Command", "Node (ms)", "Share (ms)", "Ratio", "", ""], ...rows], [1, 2, 3]);
}
