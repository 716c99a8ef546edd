/** The paper's example. Its figure is lost, so the switches are those of its first five configurations. */
import type { NetPair, Configuration as PathSet } from "./planner/network.js";

/** Each path, and the code that drives it. */
const PUBLISHED = [
  { "4-11-14-19-26-29": "011", "3-10-13-18-25-30": "110", "2-7-12-17-24-28": "101" },
  { "4-10-14-16-23-27": "01", "3-11-13-17-26-30": "01", "2-6-12-19-25-29": "10" },
  { "3-8-14-17-22-30": "011", "2-11-12-18-23-29": "110", "1-9-13-15-21-28": "101" },
  { "3-9-14-18-21-27": "011", "1-7-13-16-20-28": "110", "0-10-12-15-22-29": "101" },
  { "4-5-13-19-24-30": "01", "1-6-14-15-20-27": "01", "0-8-12-16-21-29": "10" },
  { "4-5-13-19-24-28": "011", "3-9-14-18-25-30": "110", "2-11-12-15-22-29": "101" },
  { "4-10-13-18-25-29": "01", "3-8-14-19-26-30": "10" },
];

/** Table 1, with each pair once. */
const ADJACENT = {
  0: [16, 29, 30],
  1: [2, 20, 28],
  2: [19, 23],
  4: [16],
  5: [11, 18],
  7: [12, 21, 26, 28],
  8: [10, 17],
  9: [24],
  10: [16, 21, 24],
  11: [18],
  12: [16, 25, 30],
  15: [17, 21, 25],
  17: [30],
  25: [30],
};

export interface Example {
  readonly switches: readonly NetPair[];
  readonly adjacent: readonly NetPair[];
  readonly configurations: readonly PathSet[];
  readonly codes: readonly string[][];
}

export function example(): Example {
  const configurations = PUBLISHED.map((paths) =>
    Object.keys(paths).map((path) => path.split("-").map(Number)),
  );
  return {
    switches: configurations
      .slice(0, 5)
      .flat()
      .flatMap((path) => path.slice(1).map((to, at): NetPair => [path[at], to])),
    adjacent: Object.entries(ADJACENT).flatMap(([net, others]) =>
      others.map((other): NetPair => [Number(net), other]),
    ),
    configurations,
    codes: PUBLISHED.map((paths) => Object.values(paths) as string[]),
  };
}
