/** ESLint rules that keep the layout in shape. The usual rule against import cycles skips imports of types. */
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";

const MOST_FILES = 30;

function sourceFile(from, specifier) {
  const base = join(dirname(from), specifier).replace(/\.js$/, "");
  return specifier.startsWith(".") ? [`${base}.ts`, `${base}.tsx`].find(existsSync) : undefined;
}

const known = new Map();

function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
    const files = importedFiles.map(({ fileName }) => sourceFile(file, fileName));
    known.set(file, files.filter(Boolean));
  }
  return known.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainOfImports(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains)
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  return chains.get(to);
}

const noCycle = {
  create({ filename, cwd, report }) {
    known.delete(filename);
    return {
      "ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration"(node) {
        const imported = sourceFile(filename, node.source.value);
        const chain = imported && chainOfImports(imported, filename);
        if (!chain) return;
        const files = chain.map((file) => relative(cwd, file)).join(" imports ");
        report({ node, message: `This import closes a cycle: ${files}.` });
      },
    };
  },
};

const smallFolder = {
  create: ({ filename, report }) => ({
    Program(node) {
      const entries = readdirSync(dirname(filename), { withFileTypes: true });
      const { length } = entries.filter((entry) => entry.isFile());
      if (length > MOST_FILES)
        report({ node, message: `This folder has ${length} files. Keep it to ${MOST_FILES}.` });
    },
  }),
};

export default { rules: { "no-cycle": noCycle, "small-folder": smallFolder } };
