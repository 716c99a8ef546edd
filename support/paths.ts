/** The file that `path` means when it is written in the file `from`. Works on names, not on a disk. */
export function relativeTo(from: string, path: string): string {
  const [base, written] = [from, path].map((name) => name.replaceAll("\\", "/"));
  const whole = /^(?:[a-z]:)?\//i.test(written)
    ? written
    : base.slice(0, base.lastIndexOf("/") + 1) + written;
  const parts: string[] = [];
  for (const part of whole.split("/")) {
    if (part === ".." && ![undefined, "..", ""].includes(parts.at(-1))) parts.pop();
    else if (part !== "." && (part !== "" || parts.length === 0)) parts.push(part);
  }
  return parts.join("/");
}

/** A file's name without its folders, on any system. */
export function baseName(path: string): string {
  return path.split(/[/\\]/).at(-1) ?? path;
}
