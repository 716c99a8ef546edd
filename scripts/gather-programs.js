/** Puts the bundled firmware into a module, since the library reads no files. */
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project.js";

export function gatherPrograms() {
  const folder = join(ROOT, "programs");
  const files = readdirSync(folder, { recursive: true }).filter((file) =>
    /\.(rasm|inc)$/.test(file),
  );
  // Results and stored files record a bundled file's name, which is its top folder and its own name. Deeper folders only
  // group files that include one another.
  const entries = files
    .map((file) => [
      file.replace(/[\\/](.*[\\/])?/, "/"),
      readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n"),
    ])
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const text =
    "// Written by scripts/gather-programs.js from the files in this folder.\n" +
    `export const SOURCES: Record<string, string> = ${JSON.stringify(Object.fromEntries(entries), null, 2)};\n`;
  const target = join(folder, "sources.generated.ts");
  if (!existsSync(target) || readFileSync(target, "utf8") !== text) writeFileSync(target, text);
}
