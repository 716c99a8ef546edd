/** Fits text into figures and pages. All of a user's text goes through `escaped`. */

/** Characters that XML forbids, and those that reorder the text around them, are replaced. */
export function escaped(text: string): string {
  return text
    .replace(/[\t\n\r]/g, " ")
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF\u202A-\u202E\u2066-\u2069]/gu, "\uFFFD")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** The width in ems: a little more than Helvetica takes. */
function measureWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (/[ijl.,:;'|! ftI()/]/.test(character)) width += 0.3;
    else if (/[mwMW%@]/.test(character) || character > "\u2013") width += 1;
    else width += /[A-Z&]/.test(character) ? 0.74 : 0.57;
  }
  return width;
}

export const fits = (text: string, ems: number): boolean => measureWidth(text) <= ems;

/** Breaks at spaces, and within a word that is longer than a line. */
export function wrapped(text: string, ems: number): string[] {
  const lines = [""];
  for (const word of shortened(text, 1000).split(/\s+/)) {
    const pieces = fits(word, ems) ? [word] : [...word];
    pieces.forEach((piece, at) => {
      const line = lines[lines.length - 1];
      const longer = line + (at === 0 && line ? " " : "") + piece;
      if (fits(longer, ems)) lines[lines.length - 1] = longer;
      else lines.push(piece);
    });
  }
  return lines;
}
