/** `npm run docs [TEXT…]`: refreshes the manual, or only the pages whose paths contain one of the texts. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../helpers.js";
import { pictures } from "./gallery.js";
import { QUICK_PAGES, refreshed } from "./manual.js";
import { SCHEMA_FILE, schemaText } from "./schema.js";

const wanted = process.argv.slice(2);
const isWanted = (page) => wanted.length === 0 || wanted.some((text) => page.includes(text));

for (const [path, svg] of pictures()) {
  mkdirSync(dirname(join(ROOT, path)), { recursive: true });
  writeFileSync(join(ROOT, path), svg);
}
writeFileSync(join(ROOT, SCHEMA_FILE), schemaText());
for (const page of QUICK_PAGES.filter(isWanted))
  writeFileSync(join(ROOT, page), await refreshed(page));
