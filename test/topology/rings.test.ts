import { checkTopology } from "./harness.js";

checkTopology("ring", {
  sizes: ["k=3", "k=4", "k=9", "k=16"],
  route({ k }, source, destination) {
    const step = 2 * ((destination - source + k) % k) <= k ? 1 : -1;
    const hops = [[source, 0]];
    for (let [at, vcClass] = hops[0]; at !== destination; hops.push([at, vcClass])) {
      if (at + step < 0 || at + step === k) vcClass = 1;
      at = (at + step + k) % k;
    }
    return hops;
  },
});
