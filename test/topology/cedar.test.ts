import { checkTopology } from "./harness.js";

/** The thesis's rule: shuffle, and then leave by the next digit. A reply does the same in the second network. */
function route({ k, n }, source, destination) {
  const [lines, rows] = [k ** n, k ** (n - 1)];
  let line = source % lines;
  return Array.from({ length: n }, (_, stage) => {
    const row = Math.floor(((line * k + Math.floor(line / rows)) % lines) / k);
    line = row * k + (Math.floor(destination / k ** (n - 1 - stage)) % k);
    return [(stage + (source < lines ? 0 : n)) * rows + row, 0];
  });
}

checkTopology("cedar", { sizes: ["k=2,n=1", "k=2,n=3", "k=3,n=2", "k=4,n=2"], route });
