/** Bundles `Simulation` and all that it uses as the text of a function's body, which `network/engine.ts` instantiates. */
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./project.js";

const STATECHART = join(ROOT, "router", "statechart.ts");

/** Leaves out each module and package that is imported only through a folder's index, and the statechart, which the engine is given. */
const onlyWhatIsUsed = {
  name: "only-what-is-used",
  setup(builder) {
    builder.onResolve({ filter: /./ }, ({ path, resolveDir }) => {
      const file = join(resolveDir, path.replace(/\.js$/, ".ts"));
      const external = file === STATECHART || !path.startsWith(".");
      return { path: external ? path : file, external, sideEffects: false };
    });
  },
};

/** The value of `define`, for any bundle that runs simulations. */
export async function engineDefinition() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    stdin: { contents: 'export { Simulation } from "./network/simulation.js";', resolveDir: ROOT },
    bundle: true,
    format: "cjs",
    banner: { js: '"use strict";' },
    target: "node20",
    minify: !process.argv.includes("--readable"),
    legalComments: "none",
    plugins: [onlyWhatIsUsed],
    metafile: true,
    write: false,
  });
  const [{ imports }] = Object.values(metafile.outputs);
  const other = imports.find(({ path }) => !path.endsWith("/statechart.js"));
  if (other) throw new Error(`the engine imports ${other.path}, which its copies would lack`);
  return { ENGINE_TEXT: JSON.stringify(outputFiles[0].text) };
}
