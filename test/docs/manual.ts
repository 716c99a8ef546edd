/**
 * Brings a page of the manual up to date: it fills in the generated tables, and runs the examples in
 * order in one folder. The test requires that this changes nothing; `npm run docs` saves the result.
 *
 *     <!-- table: name -->      the table that follows comes from tables.ts
 *     <!-- gallery -->          the rest of the page comes from gallery.ts
 *     ```asm title="a.rasm"     is saved as that file; with no title, it must assemble
 *     ```console                each `$ flitwork` line is run, and followed by what it prints. A
 *                               `# exits 1` after it is its exit code; `# output not shown` hides it,
 *                               and `# lines 2 to 5` keeps only those.
 *                               Each `(flitwork)` line after it is typed at the debugger's prompt
 *     `flitwork run mesh`       in the text or in a block of sh is run last, unless it has a PLACEHOLDER
 *     ```js                     is run as a module, and each `console.log(…); // text` must print that
 */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { format, resolveConfig } from "prettier";
import { ROOT, flitwork, inFolder, read } from "../helpers.js";
import { gallery } from "./gallery.js";
import { TABLES } from "./tables.js";

/** Every file under `docs/`, by its path from the root. */
export const FILES = readdirSync(join(ROOT, "docs"), { recursive: true })
  .map((path) => `docs/${path.replaceAll(sep, "/")}`)
  .filter((path) => extname(path) !== "")
  .sort();

export const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...FILES.filter((path) => path.endsWith(".md")),
];

/** `npm run studies` sees to the page of studies, which takes long. */
export const QUICK_PAGES = PAGES.filter((page) => page !== "docs/systems/studies.md");

function table(name) {
  const [heading, ...rows] = TABLES[name]();
  const row = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
  return [heading, heading.map(() => "---"), ...rows].map(row).join("");
}

function session(text, folder) {
  const outputs = text.split(/^(?=\$ )/m).map((block) => {
    const [line] = block.split("\n");
    const typed = [...block.matchAll(/^\(flitwork\) (.*\n)/gm)].map(([, command]) => command);
    const [, args, remark = ""] = /^\$ flitwork ([^#]*)(#.*)?$/.exec(line);
    const words = [...args.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
    const { status, stdout, stderr } = flitwork(words, folder, typed.join(""));
    if (status !== Number(/exits (\d)/.exec(remark)?.[1] ?? 0))
      throw new Error(`${line} exited with ${status}:\n${stderr}${stdout}`);
    const progress = /^[a-z ,]+: [\d,]+ of [\d,]+(?:, \d+%.*)?\n/gm;
    const printed = remark.includes("not shown") ? "" : stderr.replace(progress, "") + stdout;
    const [, first = 1, last = Infinity] = /lines (\d+) to (\d+)/.exec(remark) ?? [];
    return `${line}\n${printed
      .split(/(?<=\n)/)
      .slice(first - 1, Number(last))
      .join("")}`;
  });
  return outputs.join("");
}

function script(text, folder) {
  writeFileSync(join(folder, "example.mjs"), text);
  const { status, stdout, stderr } = spawnSync(process.execPath, ["example.mjs"], {
    cwd: folder,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`an example failed:\n${stderr}`);
  const printed = stdout.trimEnd().split("\n");
  return text.replace(
    /^(\s*console\.log\(.*\);).*$/gm,
    (_, call) => `${call} // ${printed.shift()}`,
  );
}

function example(language, title, text, folder) {
  if (title) writeFileSync(join(folder, title), text);
  else if (language === "console") return session(text, folder);
  else if (language === "js") return script(text, folder);
  else if (language === "asm") {
    writeFileSync(join(folder, "example.rasm"), text);
    const { status, stderr } = flitwork("asm example.rasm", folder);
    if (status !== 0 || stderr !== "")
      throw new Error(`an example does not assemble cleanly:\n${stderr}`);
  }
  return text;
}

/** Other tests run these: the studies', the server's, and those on a real Slurm. Here their flags must only exist. */
const RUN_ELSEWHERE = /^study |^workbench$| --slurm/;

/** Those that are shown without their output. */
function runMentioned(text, folder) {
  const inBlocks = [...text.matchAll(/^```sh\n(.*?)^```$/gms)].flatMap(([, block]) => [
    ...block.replaceAll("\\\n", "").matchAll(/^flitwork ([^#\n]*)/gm),
  ]);
  const inText = text.replace(/^```.*?^```$/gms, "").matchAll(/`flitwork ([^\s`]+ [^`]*)`/g);
  for (const [, written] of [...inBlocks, ...inText]) {
    const command = written.trim();
    if (/\b[A-Z]{3,}\b/.test(command)) continue;
    const isElsewhere = RUN_ELSEWHERE.test(command);
    const { status, stdout, stderr } = flitwork(
      isElsewhere ? `${command} --help` : command,
      folder,
    );
    const unknown =
      isElsewhere && command.match(/--[\w-]+/g)?.find((flag) => !stdout.includes(flag));
    if (status > 1 || unknown) throw new Error(`flitwork ${command} fails: ${unknown || stderr}`);
  }
}

export async function refreshed(page) {
  const text = inFolder({}, (folder) => {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules", "flitwork"), "junction");
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    cpSync(join(ROOT, "test/fixtures/result-v1.json"), join(folder, "result.json"));
    const filled = read(page)
      .replace(/(?<=<!-- gallery -->\n).*/s, () => `\n${gallery()}`)
      .replace(
        /(<!-- table: (\S+) -->)\n\n?(?:\|.*\n)*/g,
        (_, marker, name) => `${marker}\n\n${table(name)}\n`,
      )
      .replace(
        /^(```(\w+)(?: title="([^"]*)")?\n)(.*?)^```$/gms,
        (_, opening, language, title, body) =>
          `${opening}${example(language, title, body, folder)}\`\`\``,
      );
    runMentioned(filled, folder);
    return filled;
  });
  const filepath = join(ROOT, page);
  return format(text, { ...(await resolveConfig(filepath)), filepath });
}
