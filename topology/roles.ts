/** Which terminals are a machine's processors, and which are its memories. */

export interface TerminalRange {
  readonly first: number;
  readonly count: number;
}

export interface Roles {
  readonly processors: TerminalRange;
  readonly memories: TerminalRange;
}

/** The first `count` terminals are processors, and the next `count` are memories. */
export function equalRoles(count: number): Roles {
  return { processors: { first: 0, count }, memories: { first: count, count } };
}

export function isAmong({ first, count }: TerminalRange, terminal: number): boolean {
  return terminal >= first && terminal < first + count;
}
