import { Arena, RandomStreams } from "../../support/index.js";
import { measured, scratchFile, verdict } from "./measure.js";

/** A random tree, and as many links again at random. */
export function irregular(routers, seed = 1) {
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  const rows = ["from,to"];
  for (let router = 1; router < routers; router++) {
    const other = (router + 1 + random.below(0, routers - 1)) % routers;
    rows.push(`${router},${random.below(0, router)}`, `${router},${other}`);
  }
  return scratchFile(`irregular-${routers}.csv`, rows.join("\n"));
}

export function synthesis() {
  return [250, 1000].map((routers) => {
    const { stdout, seconds, mebibytes } = measured(["synth", irregular(routers), "--json"]);
    const { summary, proof } = JSON.parse(stdout);
    const hops = `${proof.meanHops.toFixed(2)} hops on average, against ${proof.meanDistance.toFixed(2)}`;
    return `${routers} routers: ${summary}; ${hops}; ${seconds.toFixed(1)} s and ${mebibytes.toFixed(0)} MiB with its proof: ${verdict(proof.passed && mebibytes < 1024, "1 GiB")}`;
  });
}
