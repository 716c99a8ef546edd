import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import layout from "./scripts/lint-rules.js";

/** A folder imports only from the folders before it, and only through their index. Each of the commands stands alone, so they have none. */
const FOLDERS = [
  "support",
  "isa",
  "topology",
  "assembler",
  "emulator",
  "programs",
  "router",
  "network",
  "analysis",
  "formats",
  "experiments",
  "commands",
  "reports",
  "debugger",
  "studies",
  "apps",
];

/** The same order holds among the folders of experiments/. */
const STAGES = ["traffic", "schema", "plan", "run", "sweep", "booksim"];

function importRules(folder, position, stage) {
  const later = FOLDERS.slice(position + 1);
  const others = FOLDERS.filter((other) => other !== folder && other !== "commands");
  const patterns = [
    {
      regex: `^(\\.\\./)+(${others.join("|")})/(?!(figures/)?index\\.js$)`,
      message: "Import another folder through its index.",
    },
  ];
  const rules = { "no-restricted-imports": ["error", { patterns }] };
  if (folder !== "apps") {
    patterns.push(
      {
        regex: `^(\\.\\./)+(${later.join("|")})/`,
        message: `${folder}/ may import only from the folders before it in eslint.config.js.`,
      },
      { regex: "^node:", message: "Only apps/ touches files, processes and threads." },
    );
    rules["no-restricted-globals"] = ["error", "process", "Buffer", "console", "document"];
  }
  if (stage)
    patterns.push({
      regex: `^(\\.\\./)+(${STAGES.slice(STAGES.indexOf(stage) + 1).join("|")})/`,
      message: `${folder}/${stage}/ may import only from the stages before it in eslint.config.js.`,
    });
  return { files: [`${folder}/${stage ? `${stage}/` : ""}**/*.{ts,tsx}`], rules };
}

export default typescript.config(
  { ignores: ["dist", "programs/sources.generated.ts"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.{ts,tsx}"], extends: [typescript.configs.strict] },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: ["test/**"],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-imports": ["error", { fixStyle: "inline-type-imports" }],
      "@typescript-eslint/no-import-type-side-effects": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  FOLDERS.map((folder, position) => importRules(folder, position)),
  STAGES.map((stage) => importRules("experiments", FOLDERS.indexOf("experiments"), stage)),
  { plugins: { layout }, rules: { "layout/no-cycle": "error", "layout/small-folder": "error" } },
  {
    files: ["test/workbench/**", "test/bench/workbench.ts"],
    languageOptions: { globals: globals.browser },
  },
);
