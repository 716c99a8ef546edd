/** Which terminals are a machine's processors, and which are its memories. */

export interface TerminalRange {
  readonly first: number;
  readonly count: number;
}

export interface Roles {
  readonly processors: TerminalRange;
  readonly memories: TerminalRange;
}

export function isAmong({ first, count }: TerminalRange, terminal: number): boolean {
  return terminal >= first && terminal < first + count;
}
