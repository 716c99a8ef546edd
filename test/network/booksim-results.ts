/**
 * What BookSim2 (commit 28f43299) gave: for three loads the mean latency and hops, and then the load
 * accepted at an offered load of 1. Its routers had a one-cycle routing delay and otherwise our defaults.
 */
export const BOOKSIM = [
  {
    name: "mesh-uniform",
    settings: { network: "mesh" },
    points: [
      [0.02, 36.34, 5.228],
      [0.16, 38.83, 5.275],
      [0.3, 45.65, 5.261],
    ],
    overload: 0.4004,
  },
  {
    name: "mesh-one-vc",
    settings: { network: "mesh", vcs: 1 },
    points: [
      [0.02, 36.58, 5.228],
      [0.09, 38.7, 5.219],
      [0.17, 45.09, 5.241],
    ],
    overload: 0.2265,
  },
  {
    name: "mesh-single-flit",
    settings: { network: "mesh", packetFlits: 1 },
    points: [
      [0.02, 33.3, 5.243],
      [0.16, 34.53, 5.252],
      [0.3, 37.89, 5.24],
    ],
    overload: 0.3979,
  },
  {
    name: "mesh-transpose",
    settings: { network: "mesh", traffic: "transpose" },
    points: [
      [0.02, 36.52, 5.26],
      [0.06, 37.17, 5.26],
      [0.11, 39.32, 5.256],
    ],
    overload: 0.3424,
  },
  {
    name: "mesh-islip-tail-credit",
    settings: {
      network: "mesh",
      vcAllocator: "islip",
      switchAllocator: "islip",
      waitForTailCredit: true,
      creditDelay: 2,
    },
    points: [
      [0.02, 36.33, 5.228],
      [0.13, 37.91, 5.236],
      [0.25, 42.48, 5.262],
    ],
    overload: 0.3323,
  },
  {
    name: "hypercube-uniform",
    settings: { network: "hypercube" },
    points: [
      [0.02, 25.12, 2.997],
      [0.36, 28.39, 2.996],
      [0.68, 37.27, 3.002],
    ],
    overload: 0.9093,
  },
];
