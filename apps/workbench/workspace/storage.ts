/** The browser's storage, which may be full, forbidden, or hold anything. */

export type Area = "localStorage" | "sessionStorage";

const PREFIX = "flitwork.";

export function readStored(key: string, area: Area = "localStorage"): string | undefined {
  try {
    return window[area].getItem(PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether the browser stored it. */
export function writeStored(key: string, text: string, area: Area = "localStorage"): boolean {
  try {
    window[area].setItem(PREFIX + key, text);
    return true;
  } catch {
    return false;
  }
}

export function onStoredElsewhere(key: string, listener: () => void): void {
  addEventListener("storage", (event) => event.key === PREFIX + key && listener());
}

/** Returns `undefined` if the value is missing, or if `check` throws. */
export function readChecked<Value>(
  key: string,
  check: (data: unknown) => Value,
  area?: Area,
): Value | undefined {
  try {
    return check(JSON.parse(readStored(key, area) ?? ""));
  } catch {
    return undefined;
  }
}
