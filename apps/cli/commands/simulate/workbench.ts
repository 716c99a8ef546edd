import { existsSync, readFileSync, readdirSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { InputError, checked, integer } from "../../../../support/index.js";
import { withFlagNames } from "../../flags/experiment.js";
import { numeric } from "../../flags/table.js";
import { readBytes } from "../../host/files.js";
import { makeFolder, writeInFolder, wrote } from "../../host/output-files.js";
import { LOOPBACK, type Site, serve } from "../../host/site-server.js";
import { errorCode, reasonFor } from "../../host/terminal.js";
import { installation } from "../../startup/installation.js";
import { defineCommand, showResult } from "../../subcommand.js";

/** A browser keeps its saved work by port, so the same one is used whenever it is free. */
const USUAL_PORT = 8642;
const PORTS_TRIED = 20;
/** Every version of the page has this in it. */
const SIGNATURE = '<meta name="generator" content="Flitwork"';

export const WORKBENCH_COMMAND = defineCommand({
  name: "workbench",
  group: "simulate",
  summary: "Write, prove, run and step in a browser",
  examples: ["workbench", "workbench --out site"],
  flags: () => ({
    "--port <n>": numeric(`Serve it on this port of loopback (default: ${USUAL_PORT})`),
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
      return showResult(flags, { files }, () => wrote(files));
    }
    const server = await listen(site, port);
    const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
    const stop = (): void => server.close().closeAllConnections();
    process.once("SIGINT", stop).once("SIGTERM", stop);
    return showResult(flags, { url }, () => `The workbench is at ${url}\nCtrl-C stops serving it.`);
  },
});

function writeSite(site: Site, folder: string): string[] {
  const page = join(makeFolder(folder), "index.html");
  if (existsSync(page) && !readBytes(page).includes(SIGNATURE))
    throw new InputError(
      `--out: that would overwrite ${page}, which is not a workbench; use a folder of its own, such as ${join(folder, "workbench")}`,
    );
  return writeInFolder(folder, [...site]);
}

async function listen(site: Site, given: number | undefined): Promise<Server> {
  const first = withFlagNames(() => checked(integer(0, 65_535), given ?? USUAL_PORT, ["port"]));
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
