export * from "./arithmetic.js";
export * from "./encoding.js";
export * from "./expression.js";
export * from "./facts.js";
export * from "./image.js";
export * from "./instructions.js";
export * from "./status.js";
export { changesHeader, headersRead, headersWritten } from "./headers.js";
