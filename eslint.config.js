import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** A folder imports only from the folders before it, and only through their index. */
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

function importRules(folder, position) {
  const later = FOLDERS.slice(position + 1);
  const others = FOLDERS.filter((other) => other !== folder);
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
  return { files: [`${folder}/**/*.{ts,tsx}`], rules };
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
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  FOLDERS.map(importRules),
  {
    files: ["test/workbench/**", "test/bench/workbench.ts"],
    languageOptions: { globals: globals.browser },
  },
);
