/** Bundles the workbench into dist/workbench/. Its worker is inside its one script, so the page also works from a file. */
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "vite";
import { licencesOf } from "./licences.js";
import { ROOT } from "./project.js";

export async function buildWorkbench(define) {
  const outDir = join(ROOT, "dist", "workbench");
  const modules = [];
  const listModules = () => ({
    name: "list-modules",
    renderChunk: (_, { moduleIds }) => void modules.push(...moduleIds),
  });
  await build({
    configFile: false,
    root: join(ROOT, "apps", "workbench"),
    logLevel: "warn",
    define: { ...define, "process.env.NODE_ENV": '"production"' },
    plugins: [listModules()],
    worker: { plugins: () => [listModules()] },
    build: {
      outDir,
      emptyOutDir: true,
      reportCompressedSize: false,
      minify: !process.argv.includes("--readable"),
      lib: {
        entry: "main.tsx",
        name: "flitwork",
        formats: ["iife"],
        fileName: () => "workbench.js",
        cssFileName: "workbench",
      },
    },
  });
  const inputs = modules.map((path) => relative(ROOT, path).replaceAll("\\", "/"));
  writeFileSync(join(outDir, "THIRD-PARTY-LICENCES.txt"), licencesOf(inputs));
}
