/** What each command's `--help` ends with. A test runs them all. */
// prettier-ignore
export const EXAMPLES = {
  list: ["list"],
  describe: ["describe torus:k=4", "describe fat-tree --svg tree.svg"],
  new: ["new mesh:k=4 mine.rasm"],
  asm: ["asm mine.rasm --listing", "asm mine.rasm -o rom.hex"],
  disasm: ["disasm rom.hex"],
  exec: ["exec figure-8 --set R1=10 --trace"],
  route: ["route torus 0 27 --trace"],
  "source-route": ["source-route bmin 0 31"],
  verify: ["verify mesh --program mesh-odd-even", "verify ring:k=8 --program ring-no-dateline --witness hang.yaml"],
  permutations: ["permutations omega:n=3"],
  reliability: ["reliability extra-stage-cube:n=3"],
  diagnose: ["diagnose mesh:k=4 --fail-link 5:0"],
  distance: ["distance nd-min"],
  twins: ["twins fat-tree:k=4,n=2"],
  tables: ["tables mesh --program mesh-adaptive"],
  run: ["run mesh --load 0.1", "run torus:k=4 --traffic tornado --routing-delay 1 --report run.html"],
  sweep: ["sweep mesh:k=4 torus:k=4 --loads 0.1:0.3:0.1 --out results"],
  report: ["report results --out redrawn"],
  model: ["model omega --core slotted --packet-flits 1"],
  multiply: ["multiply a.csv b.csv"],
  debug: ["debug mesh --packet 0:63"],
  convert: ["convert mesh:k=4 --load 0.2 -o experiment.yaml"],
  synth: ["synth mesh:k=4 --fail-link 5:0 -o detour.rasm"],
  size: ["size ring:k=8 --load 0.2 --latency 40"],
  study: ["study", "study collinear-matrix-array"],
  workbench: ["workbench", "workbench --out site"],
};

/** For `flitwork --help`. */
export const FIRST_STEPS = (
  ["run", "route", "verify", "debug", "sweep", "new", "workbench"] as const
).map((command) => EXAMPLES[command][0]);

export function examplesText(heading: string, examples: readonly string[]): string {
  return `\n${heading}:\n${examples.map((each) => `  flitwork ${each}`).join("\n")}`;
}
