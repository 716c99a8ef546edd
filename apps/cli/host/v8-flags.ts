import { setFlagsFromString } from "node:v8";

/** Later versions of V8 may not know the flag. V8 refuses saved bytecode once a flag has changed, so a library that is loaded afterwards is compiled afresh. */
export function setV8Flag(flag: string): void {
  if (parseInt(process.versions.v8) <= 13) setFlagsFromString(flag);
}
