import { appendFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { measured, scratchFile, verdict } from "./measure.js";

const PART_ROWS = 100_000;

/** Two packets a cycle among 16 terminals, gzipped in parts. */
function traceOf(rows) {
  const file = scratchFile(`trace-${rows}.csv.gz`, "");
  for (let first = 0; first < rows; first += PART_ROWS) {
    const part = Array.from({ length: PART_ROWS }, (_, at) => {
      const row = first + at;
      return `${row >> 1},${row % 16},${Math.imul(row, 0x9e3779b1) >>> 28},1\n`;
    });
    appendFileSync(file, gzipSync(part.join(""), { level: 1 }));
  }
  return file;
}

export function traceMemory() {
  const runs = [1_000_000, 10_000_000].map((rows) => {
    const flags = ["--routing-delay", 1, "--json", "--trace-file", traceOf(rows)];
    const { stdout, seconds, mebibytes } = measured(["run", "mesh:k=4", ...flags]);
    const { delivered } = JSON.parse(stdout).packets;
    if (delivered !== rows) throw new Error(`${delivered} packets of ${rows} were delivered`);
    return { rows, seconds, mebibytes };
  });
  const ratio = runs[1].mebibytes / runs[0].mebibytes;
  return [
    ...runs.map(
      ({ rows, seconds, mebibytes }) =>
        `${rows / 1e6} million gzipped rows on a 4×4 mesh: ${mebibytes.toFixed(0)} MiB, ${seconds.toFixed(1)} s`,
    ),
    `Ten times the rows take ${ratio.toFixed(2)} times the memory: ${verdict(ratio <= 1.1, "1.1")}`,
  ];
}
