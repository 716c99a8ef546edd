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

/** A labelled matrix for a 16×16 mesh, and one with ten times as many weights. */
export function matrixFiles() {
  const [small, large] = [16, 29].map((k) => {
    const terminals = [...Array(k * k).keys()];
    const row = (from) => `T${from},${terminals.map((to) => ((from * to) % 89) / 8)}\n`;
    const file = scratchFile(
      "matrix.csv",
      `,${terminals.map((to) => `T${to}`)}\n${terminals.map(row).join("")}`,
    );
    return measured(["run", `mesh:k=${k}`, "--warmup", 0, "--cycles", 1, "--matrix-file", file]);
  });
  const [time, memory] = [large.cpuSeconds / small.cpuSeconds, large.mebibytes / small.mebibytes];
  return [
    `A matrix of 841 terminals: ${large.cpuSeconds.toFixed(1)} CPU seconds, ${large.mebibytes.toFixed(0)} MiB`,
    `That is ${time.toFixed(1)} times the time and ${memory.toFixed(1)} times the memory for 256: ${verdict(time <= 12 && memory <= 10, "12 and 10")}`,
  ];
}
