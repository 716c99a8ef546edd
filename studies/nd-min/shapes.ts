/** The paper's fifteen shapes, with its mean distances and those of a separate enumeration of every pair. */

export interface Shape {
  readonly radices: readonly number[];
  readonly planar: number;
  readonly free: readonly [paper: number, enumerated: number];
  /** With one dead element of stage 1. The largest shapes were not enumerated. */
  readonly fault: readonly [paper: number, enumerated?: number];
}

export const SHAPES: readonly Shape[] = [
  { radices: [8, 8], planar: 7.06, free: [6.31, 6.3125], fault: [7.08, 7.1729] },
  { radices: [4, 4, 4], planar: 6.8, free: [5.95, 5.9531], fault: [6.8, 6.9031] },
  { radices: [4, 4, 2, 2], planar: 7.55, free: [4.31, 6.4219], fault: [7.55, 7.7117] },
  { radices: [16, 8], planar: 9.1, free: [7.19, 7.8906], fault: [9.11, 9.1727] },
  { radices: [8, 4, 4], planar: 9.53, free: [6.5, 7.9375], fault: [9.53, 9.6057] },
  { radices: [4, 4, 4, 2], planar: 8.27, free: [5.95, 6.9141], fault: [8.28, 8.3498] },
  { radices: [16, 16], planar: 9.39, free: [8.42, 8.418], fault: [9.4, 9.4312] },
  { radices: [8, 8, 4], planar: 10.02, free: [7.38, 8.1875], fault: [10.02, 10.0547] },
  { radices: [4, 4, 4, 4], planar: 9.01, free: [7.65, 7.6523], fault: [9.01, 9.0469] },
  { radices: [32, 16], planar: 11.45, free: [9.47, 10.1016], fault: [11.45] },
  { radices: [8, 8, 8], planar: 10.51, free: [8.82, 8.8203], fault: [10.51] },
  { radices: [8, 4, 4, 4], planar: 12.51, free: [8.25, 10.2031], fault: [12.51] },
  { radices: [32, 32], planar: 11.63, free: [10.58, 10.5762], fault: [11.63] },
  { radices: [16, 8, 8], planar: 13.44, free: [9.92, 11.0254], fault: [13.44] },
  { radices: [8, 8, 4, 4], planar: 13, free: [8.8, 10.3008], fault: [13] },
];

export const PROGRAM = { planar: "nd-min", free: "nd-min-free", detour: "nd-min-detour" } as const;

export function networkOf(radices: readonly number[]): string {
  return `nd-min:n=${radices.length},${radices.map((radix, i) => `k${i}=${radix}`).join(",")}`;
}

export const nameOf = (radices: readonly number[]): string => radices.join("x");
export const rowsOf = (radices: readonly number[]): number => radices.reduce((a, b) => a * b);
export const isSquare = (radices: readonly number[]): boolean => new Set(radices).size === 1;
