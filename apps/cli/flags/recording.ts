/** What `run` writes as it goes: a row for each hop, and a waveform. */
import type { Recording } from "../../../experiments/index.js";
import type { HopRow } from "../../../network/index.js";
import { numberOrText } from "../../../reports/index.js";
import { InputError, csvLine, unknownName } from "../../../support/index.js";
import { OutputFile, isStandardOutput } from "../host/output-files.js";
import type { FlagTable } from "./table.js";

export interface RecordingFlags {
  readonly hops?: string;
  readonly hopsFormat?: string;
  readonly hopsPacket?: number;
  readonly hopsRouter?: number;
  readonly vcd?: string;
  readonly vcdRouter?: number;
  readonly json?: boolean;
}

const FORMATS = ["csv", "jsonl"];

export const RECORDING_FLAGS: FlagTable = {
  "--hops <file>": { help: "Write a row for each hop; - is standard output", group: "output" },
  "--hops-format <format>": {
    help: "csv or jsonl (default: jsonl for .json, .jsonl and .ndjson; else csv)",
    group: "output",
    values: FORMATS,
  },
  "--hops-packet <id>": { help: "Only this packet's hops", group: "output", parse: numberOrText },
  "--hops-router <n>": { help: "Only this router's hops", group: "output", parse: numberOrText },
  "--vcd <file>": { help: "Write one router's buffers and credits as a waveform", group: "output" },
  "--vcd-router <n>": { help: "That router (default: 0)", group: "output", parse: numberOrText },
};

// prettier-ignore
const COLUMNS = ["cycle", "packet", "source", "destination", "router", "input", "output", "class", "routed", "instructions", "file", "line"] as const;

export class Recorder {
  readonly recording: Recording;
  private readonly heading: string;
  private readonly writers = new Map<string, OutputFile>();

  constructor(private readonly flags: RecordingFlags) {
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

  /** Once the program has been read, so that none of its files can be replaced. */
  begin(): void {
    if (this.flags.hops !== undefined) this.file(this.flags.hops).write(this.heading);
  }

  private file(path: string): OutputFile {
    const file = this.writers.get(path) ?? new OutputFile(path);
    this.writers.set(path, file);
    return file;
  }
}
