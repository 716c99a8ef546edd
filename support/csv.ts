export type Cell = string | number | boolean | null | undefined;

/** Text that a spreadsheet would take for a formula is marked as text. */
function cellText(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = cell.replace(/^[=+\-@\t\r]/, "'$&");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of CSV, with its ending. */
export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(cellText).join()}\n`;
}
