import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../helpers.js";
import { PAGES, refreshed } from "./manual.js";

for (const page of PAGES) writeFileSync(join(ROOT, page), await refreshed(page));
