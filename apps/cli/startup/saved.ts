/** What is worked out when the command line is built: the bundled programs' statements, and the statecharts' tables. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseToSave, useSavedParses } from "../../../assembler/index.js";
import { handlerTable } from "../../../emulator/index.js";
import { SOURCES } from "../../../programs/index.js";
import { flowTable } from "../../../router/index.js";
import { useSavedValues } from "../../../support/index.js";
import { unlessFailed } from "../host/unless-failed.js";
import { installation } from "./installation.js";

const pathOf = (name: string): string =>
  join(installation.saved, `${name.replaceAll("/", ".")}.json`);

const read = (name: string): string | undefined =>
  unlessFailed(() => readFileSync(pathOf(name), "utf8"));

export function saveAll(): void {
  mkdirSync(installation.saved, { recursive: true });
  for (const [file, text] of Object.entries(SOURCES))
    writeFileSync(pathOf(file), parseToSave(file, text));
  useSavedValues((name, compute) => {
    const value = compute();
    writeFileSync(pathOf(name), JSON.stringify(value));
    return value;
  });
  for (const table of [handlerTable, flowTable]) table();
}

export function useSaved(): void {
  useSavedParses((file, text) => (SOURCES[file] === text ? read(file) : undefined));
  useSavedValues(<Value>(name: string, compute: () => Value) => {
    const json = read(name);
    return json === undefined ? compute() : (JSON.parse(json) as Value);
  });
}
