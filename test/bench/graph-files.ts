/** Reading a chain of routers in each format, and one that is ten times as long. */
import { aligned } from "../../support/index.js";
import { measured, scratchFile, verdict } from "./measure.js";

const each = (count, text, separator = "\n") =>
  Array.from({ length: count }, (_, at) => text(at, at + 1)).join(separator);

const CHAINS = {
  dot: (links) => `graph {\n${each(links, (a, b) => `${a} -- ${b}`)}\n}`,
  graphml: (links) =>
    `<graphml><graph>\n${each(links + 1, (a) => `<node id="${a}"/>`)}\n${each(links, (a, b) => `<edge source="${a}" target="${b}"/>`)}\n</graph></graphml>`,
  gml: (links) =>
    `graph [\n${each(links + 1, (a) => `node [ id ${a} ]`)}\n${each(links, (a, b) => `edge [ source ${a} target ${b} ]`)}\n]`,
  json: (links) =>
    `{"nodes": [${each(links + 1, (a) => `{"id": ${a}}`, ",")}], "edges": [${each(links, (a, b) => `{"source": ${a}, "target": ${b}}`, ",")}]}`,
  edgelist: (links) => each(links, (a, b) => `${a} ${b} {}`),
  csv: (links) => `from,to\n${each(links, (a, b) => `${a},${b}`)}`,
  anynet: (links) => each(links, (a, b) => `router ${a} node ${a} router ${b}`),
};

export function graphFiles() {
  const rows = Object.entries(CHAINS).map(([format, chain]) => {
    const [short, long] = [10_000, 100_000].map((links) =>
      measured(["describe", scratchFile(`chain.${format}`, chain(links))]),
    );
    const [time, memory] = [long.cpuSeconds / short.cpuSeconds, long.mebibytes / short.mebibytes];
    return [
      format,
      ...[long.cpuSeconds, time, long.mebibytes, memory].map((figure) => figure.toFixed(1)),
      verdict(time <= 12 && memory <= 10, "12 times the time and 10 times the memory"),
    ];
  });
  const heading = ["100,000 links", "CPU seconds", "Over 10,000", "MiB", "Over 10,000", ""];
  return aligned([heading, ...rows], [1, 2, 3, 4]);
}
