/** The commands that analyse a network, each beside the plainest work on the same network that it could be held to. */
import { Arena, RandomStreams, aligned, upTo } from "../../support/index.js";
import { measured, scratchFile, verdict } from "./measure.js";
import { irregular } from "./synthesis.js";

const { DRAW_SEED = "1", OLDER_FLITWORK } = process.env;

const graphFile = (name, links) => scratchFile(`${name}.csv`, ["from,to", ...links].join("\n"));
const ring = (routers) =>
  graphFile(
    `ring-${routers}`,
    upTo(routers).map((at) => `${at},${(at + 1) % routers}`),
  );

const everyPacket = (network) => ["verify", network, "--exact", "--jobs", 1];

/** Each gives a command's words, those of its yardstick, the most times as long that it may take, and its most MiB. */
const KINDS = {
  // A model gives ten loads, where the simulation gives one.
  model: (network) => [["model", network], ["run", network], 5, 256],
  tables: (network) => [["tables", network], everyPacket(network), 1.5, 128],
  route: (network, smaller) => [["route", network, 0, 99], ["route", smaller, 0, 99], 8, 512],
  synth: (network) => [["synth", network], everyPacket(network), 8, 384],
  convert: (file) => [["convert", file], ["describe", file], 3, 256],
};

function cases() {
  const random = new RandomStreams(new Arena(), Number(DRAW_SEED), "setup", 1);
  const from = (least, most) => least + random.below(0, most - least + 1);
  const oneOf = (...choices) => choices[random.below(0, choices.length)];
  const [tree, levels] = [oneOf("half-ring-tree", "hypertree", "binary-tree"), from(18, 19)];
  return [
    KINDS.model("torus:k=26"),
    KINDS.tables("hypercube:n=10"),
    // Each network has eight times the routers of its yardstick's.
    KINDS.route("full-ring-tree:n=20", "full-ring-tree:n=17"),
    KINDS.synth("torus:k=26"),
    KINDS.convert(ring(6000)),
    KINDS.model(oneOf(`mesh:k=${from(18, 26)}`, `torus:k=${from(18, 25)}`, "hypercube:n=9")),
    KINDS.tables(oneOf(`mesh:k=${from(30, 44)}`, `torus:n=3,k=${from(9, 12)}`)),
    KINDS.route(`${tree}:n=${levels}`, `${tree}:n=${levels - 3}`),
    KINDS.synth(`${oneOf("mesh", "torus")}:k=${from(22, 28)}`),
    KINDS.convert(irregular(from(4000, 8000), Number(DRAW_SEED))),
  ];
}

const nameOf = ([command, network]) => `${command} ${network.split(/[\\/]/).at(-1)}`;

export function commands() {
  const rows = cases().map(([words, yardstick, most, mostMebibytes]) => {
    const [own, other] = [measured(words), measured(yardstick)];
    const older = OLDER_FLITWORK && measured(words, { cli: OLDER_FLITWORK });
    const ratio = own.cpuSeconds / other.cpuSeconds;
    return [
      nameOf(words),
      own.cpuSeconds.toFixed(1),
      own.mebibytes.toFixed(0),
      nameOf(yardstick),
      other.cpuSeconds.toFixed(1),
      `${ratio.toFixed(2)}×`,
      verdict(ratio <= most && own.mebibytes < mostMebibytes, `${most}× and ${mostMebibytes} MiB`),
      older ? `${(older.cpuSeconds / own.cpuSeconds).toFixed(1)}× as fast as the older build` : "",
    ];
  });
  const heading = ["Command", "CPU (s)", "MiB", "Yardstick", "CPU (s)", "Ratio", "", ""];
  return [
    `The last five cases are drawn with DRAW_SEED=${DRAW_SEED}.`,
    ...aligned([heading, ...rows], [1, 2, 4, 5]),
  ];
}
