import { existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { numberOrText } from "../../../../reports/index.js";
import { InputError, checked, integer } from "../../../../support/index.js";
import { blamingFlags } from "../../flags/experiment.js";
import type { Flags } from "../../flags/table.js";
import { writeFiles } from "../../host/output-files.js";
import { LOOPBACK, type Site, serve } from "../../host/site-server.js";
import { errorCode, reasonFor } from "../../host/terminal.js";
import { installation } from "../../startup/installation.js";
import { type Subcommand, showResult } from "../../subcommand.js";

interface WorkbenchFlags extends Flags {
  readonly port?: number | string;
  readonly out?: string;
}

/** A browser keeps its saved work by port, so the same one is used whenever it is free. */
const USUAL_PORT = 8642;
const PORTS_TRIED = 20;
/** Every version of the page has this in it. */
const SIGNATURE = '<meta name="generator" content="Flitwork"';

export const WORKBENCH_COMMAND: Subcommand<WorkbenchFlags> = {
  name: "workbench",
  group: "simulate",
  summary: "Write, prove, run and step in a browser",
  examples: ["workbench", "workbench --out site"],
  flags: () => ({
    "--port <n>": {
      help: `Serve it on this port of loopback (default: ${USUAL_PORT})`,
      parse: numberOrText,
    },
    "--out <folder>": "Write it out as a static site, and serve nothing",
  }),
  async run(flags) {
    const { port, out } = flags;
    if (out !== undefined && port !== undefined)
      throw new InputError("--out serves nothing, so leave out --port");
    const folder = installation.workbench;
    const site = new Map(
      readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]),
    );
    if (out !== undefined) {
      const files = writeSite(site, out);
      return showResult(flags, { files }, () => files.map((file) => `Wrote ${file}`));
    }
    const server = await listen(site, port);
    const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
    const stop = (): void => server.close().closeAllConnections();
    process.once("SIGINT", stop).once("SIGTERM", stop);
    return showResult(flags, { url }, () => `The workbench is at ${url}\nCtrl-C stops serving it.`);
  },
};

function writeSite(site: Site, folder: string): string[] {
  const page = join(folder, "index.html");
  let isAnother: boolean;
  try {
    mkdirSync(folder, { recursive: true });
    isAnother = existsSync(page) && !readFileSync(page, "utf8").includes(SIGNATURE);
  } catch (error) {
    const reason = errorCode(error) === "EEXIST" ? "it is a file, not a folder" : reasonFor(error);
    throw new InputError(`--out: cannot write in ${folder}: ${reason}`);
  }
  if (isAnother)
    throw new InputError(
      `--out: that would overwrite ${page}, which is not a workbench; use a folder of its own, such as ${join(folder, "workbench")}`,
    );
  const files = [...site].map(([name, data]) => [join(folder, name), data] as const);
  writeFiles(files);
  return files.map(([path]) => path);
}

async function listen(site: Site, given: WorkbenchFlags["port"]): Promise<Server> {
  const first = blamingFlags(() => checked(integer(0, 65_535), given ?? USUAL_PORT, ["port"]));
  for (let port = first; ; port++) {
    try {
      return await serve(site, port);
    } catch (error) {
      const isTaken = errorCode(error) === "EADDRINUSE";
      if (isTaken && given === undefined && port < first + PORTS_TRIED) continue;
      throw new InputError(
        `cannot serve on port ${port}: ${isTaken ? "another program is using it" : reasonFor(error)}; give another with --port, or --port 0 for any`,
      );
    }
  }
}
