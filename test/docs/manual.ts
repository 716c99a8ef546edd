/**
 * Brings a page of the manual up to date: it fills in the generated parts, and runs the examples in
 * order in one folder. The test requires that this changes nothing; `npm run docs` saves the result.
 *
 *     <!-- table: name -->      the table that follows comes from tables.ts
 *     <!-- sections: name -->   everything up to `<!-- end -->` comes from sections.ts
 *     ```asm title="a.rasm"     is saved as that file; with no title, it must assemble
 *     ```console                each `$ flitwork` line is run, and followed by what it prints. A
 *                               `# exits 1` after it is its exit code, and `# lines 1-4,9` keeps only those.
 *                               Each `(flitwork)` line after it is typed at the debugger's prompt
 *     ```sh                     each `flitwork` line is run in the same way, but its output is not shown
 *     `flitwork run mesh`       in the text is run last, unless it has a PLACEHOLDER
 *     ```js                     is run as a module, and each `console.log(…); // text` must print that
 *
 * A page of the guide also has the files that the guide's earlier pages saved.
 */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { format, resolveConfig } from "prettier";
import { ROOT, flitwork, inFolder, read } from "../helpers.js";
import { SECTIONS } from "./sections.js";
import { TABLES, markdownTable } from "./tables.js";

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

/** A fenced block: its opening line, language, title and body. */
const BLOCK = /^(```(\w+)(?: title="([^"]*)")?\n)(.*?)^```$/gms;

/** Other tests run these: the studies, the server, and sweeps on a real Slurm. Here their flags must only exist. */
const RUN_ELSEWHERE = /^study |^workbench$| --slurm/;

function checkFlagsExist(command) {
  const { status, stdout, stderr } = flitwork(`${command} --help-all`);
  const unknown = command.match(/--[\w-]+/g)?.find((flag) => !stdout.includes(flag));
  if (status !== 0 || unknown) throw new Error(`flitwork ${command} fails: ${unknown || stderr}`);
}

/** Runs a command with its remark, checks its exit code, and gives what it printed. */
function runLine(line, folder, input = "") {
  const [, args, remark = ""] = /^flitwork ([^#]*)(#.*)?$/.exec(line);
  const words = [...args.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
  const { status, stdout, stderr } = flitwork(words, folder, input);
  if (status !== Number(/exits (\d)/.exec(remark)?.[1] ?? 0))
    throw new Error(`${line} exited with ${status}:\n${stderr}${stdout}`);
  const progress = /^[a-z ,]+: [\d,]+ of [\d,]+(?:, \d+%.*)?\n/gm;
  return stderr.replace(progress, "") + stdout;
}

/** The lines that `ranges` names, as in `1-4,9`, with an ellipsis for each gap between them. */
function excerpt(printed, ranges) {
  const lines = printed.split(/(?<=\n)/);
  const parts = ranges.split(",").map((range) => {
    const [first, last = first] = range.split("-").map(Number);
    if (last > lines.length) throw new Error(`there are no lines ${range} in:\n${printed}`);
    return lines.slice(first - 1, last).join("");
  });
  return parts.join("…\n");
}

function session(text, folder) {
  const outputs = text
    .split(/^\$ /m)
    .slice(1)
    .map((block) => {
      const [line] = block.split("\n");
      const typed = [...block.matchAll(/^\(flitwork\) (.*\n)/gm)].map(([, command]) => command);
      const printed = runLine(line, folder, typed.join(""));
      const ranges = /lines ([\d,-]+)/.exec(line)?.[1];
      return `$ ${line}\n${ranges ? excerpt(printed, ranges) : printed}`;
    });
  return outputs.join("");
}

function runShell(text, folder) {
  for (const [line, args] of text.replaceAll("\\\n", "").matchAll(/^flitwork ([^#\n]*).*/gm))
    if (RUN_ELSEWHERE.test(args.trim())) checkFlagsExist(args.trim());
    else runLine(line, folder);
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
  else if (language === "sh") runShell(text, folder);
  else if (language === "js") return script(text, folder);
  else if (language === "asm") {
    writeFileSync(join(folder, "example.rasm"), text);
    const { status, stderr } = flitwork("asm example.rasm", folder);
    if (status !== 0 || stderr !== "")
      throw new Error(`an example does not assemble cleanly:\n${stderr}`);
  }
  return text;
}

/** Commands in the text may exit with 1, since some are there to show a failure. */
function runMentioned(text, folder) {
  for (const [, command] of text.replace(BLOCK, "").matchAll(/`flitwork ([^\s`]+ [^`]*)`/g)) {
    if (/\b[A-Z]{3,}\b/.test(command)) continue;
    if (RUN_ELSEWHERE.test(command)) {
      checkFlagsExist(command);
      continue;
    }
    const { status, stderr } = flitwork(command, folder);
    if (status > 1) throw new Error(`flitwork ${command} fails: ${stderr}`);
  }
}

/** For a page of the guide, the files that the pages before it saved. */
function earlierFiles(page) {
  const guide = PAGES.filter((each) => each.startsWith("docs/guide/"));
  const earlier = guide.includes(page) ? guide.slice(0, guide.indexOf(page)) : [];
  const blocks = earlier.flatMap((each) => [...read(each).matchAll(BLOCK)]);
  return Object.fromEntries(
    blocks.filter(([, , , title]) => title).map(([, , , title, body]) => [title, body]),
  );
}

export async function refreshed(page) {
  const text = inFolder(earlierFiles(page), (folder) => {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules", "flitwork"), "junction");
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    cpSync(join(ROOT, "test/fixtures/result-v1.json"), join(folder, "result.json"));
    const filled = read(page)
      .replace(
        /(<!-- sections: (\S+) -->).*?(?=<!-- end -->)/gs,
        (_, marker, name) => `${marker}\n\n${SECTIONS[name]()}\n`,
      )
      .replace(
        /(<!-- table: (\S+) -->)\n\n?(?:\|.*\n)*/g,
        (_, marker, name) => `${marker}\n\n${markdownTable(TABLES[name]())}\n`,
      )
      .replace(
        BLOCK,
        (_, opening, language, title, body) =>
          `${opening}${example(language, title, body, folder)}\`\`\``,
      );
    runMentioned(filled, folder);
    return filled;
  });
  const filepath = join(ROOT, page);
  return format(text, { ...(await resolveConfig(filepath)), filepath });
}
