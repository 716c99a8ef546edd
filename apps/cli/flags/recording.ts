/** What `run` writes as it goes: a row for each hop, and a waveform. */
import type { Recording } from "../../../experiments/index.js";
import type { HopRow } from "../../../network/index.js";
import { InputError, csvLine, unknownName } from "../../../support/index.js";
import { OutputFile, isStandardOutput } from "../host/output-files.js";
import { type FlagValues, inGroup, numeric } from "./table.js";

const FORMATS = ["csv", "jsonl"];

export const RECORDING_FLAGS = inGroup("output", {
  "--hops <file>": "Write a row for each hop; - is standard output",
  "--hops-format <format>": {
    help: "csv or jsonl (default: jsonl for .json, .jsonl and .ndjson; else csv)",
    values: FORMATS,
  },
  "--hops-packet <id>": numeric("Only this packet's hops"),
  "--hops-router <n>": numeric("Only this router's hops"),
  "--vcd <file>": "Write one router's buffers and credits as a waveform",
  "--vcd-router <n>": numeric("That router (default: 0)"),
});

// prettier-ignore
const COLUMNS = ["cycle", "packet", "source", "destination", "router", "input", "output", "class", "routed", "instructions", "file", "line"] as const;

export class Recorder {
  readonly recording: Recording;
  private readonly heading: string;
  private readonly writers = new Map<string, OutputFile>();

  constructor(private readonly flags: FlagValues<typeof RECORDING_FLAGS>) {
    const { hops, hopsPacket: packet, hopsRouter: router, vcd, vcdRouter = 0 } = flags;
    const format = flags.hopsFormat ?? (/\.(?:jsonl?|ndjson)$/i.test(hops ?? "") ? "jsonl" : "csv");
    if (!FORMATS.includes(format))
      throw new InputError(`--hops-format: ${unknownName("format", format, FORMATS)}`);
    if (hops === undefined && (flags.hopsFormat ?? packet ?? router) !== undefined)
      throw new InputError("--hops-format, --hops-packet and --hops-router need --hops FILE");
    if (vcd === undefined && flags.vcdRouter !== undefined)
      throw new InputError("--vcd-router needs --vcd FILE");
    if (flags.json && this.takesOutput)
      throw new InputError("--json needs standard output to itself; give a file in place of -");
    const line = (row: HopRow): string =>
      format === "jsonl"
        ? `${JSON.stringify(row)}\n`
        : csvLine(COLUMNS.map((column) => row[column]));
    this.heading = format === "csv" ? csvLine(COLUMNS) : "";
    this.recording = {
      ...(hops !== undefined && {
        hops: { packet, router, write: (row) => this.file(hops).write(line(row)) },
      }),
      ...(vcd !== undefined && {
        waveform: { router: vcdRouter, write: (text) => this.file(vcd).write(text) },
      }),
    };
  }

  get files(): OutputFile[] {
    return [...this.writers.values()];
  }

  get takesOutput(): boolean {
    return isStandardOutput(this.flags.hops) || isStandardOutput(this.flags.vcd);
  }

  /** Call this only after the program has been read, so that none of its files can be replaced. */
  begin(): void {
    if (this.flags.hops !== undefined) this.file(this.flags.hops).write(this.heading);
  }

  private file(path: string): OutputFile {
    const file = this.writers.get(path) ?? new OutputFile(path);
    this.writers.set(path, file);
    return file;
  }
}
