/** The commands that are in the smaller bundle. */
export const EVERYDAY = ["run", "route", "verify", "exec", "asm"] as const;
