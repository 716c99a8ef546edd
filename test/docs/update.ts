import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../helpers.js";
import { pictures } from "./gallery.js";
import { QUICK_PAGES, refreshed } from "./manual.js";
import { SCHEMA_FILE, schemaText } from "./schema.js";

for (const [path, svg] of pictures()) writeFileSync(join(ROOT, path), svg);
writeFileSync(join(ROOT, SCHEMA_FILE), schemaText());
for (const page of QUICK_PAGES) writeFileSync(join(ROOT, page), await refreshed(page));
