import { execute } from "../../execute.js";
import { type Check, type Study, check } from "../study.js";
import { priceTables } from "./price.js";
import {
  GENERAL,
  type Surveyed,
  costTable,
  frequencyTable,
  instructionTable,
  surveyPrograms,
} from "./programs.js";

function networkChecks(surveyed: readonly Surveyed[]): Check[] {
  const count = (holds: (network: Surveyed) => boolean): number => surveyed.filter(holds).length;
  return [
    check("Networks on which every packet is delivered", {
      expected: 40,
      measured: count(({ proof }) => proof.undelivered === 0),
      origin: "Table 2",
    }),
    check("Networks routed by the general instructions alone", {
      expected: 40,
      measured: count(({ executed }) =>
        [...executed].every((mnemonic) => GENERAL.includes(mnemonic)),
      ),
      origin: "Tables 1 and 2",
    }),
    check("Networks proven free of deadlock", {
      expected: 37,
      measured: count(({ proof }) => proof.deadlockFree === true),
      origin: "Table 2, less the three that it lists again with virtual channels",
    }),
  ];
}

function exampleChecks(): Check[] {
  const cube = (tag: number): number => execute("figure-8", { set: { R1: tag } }).port ?? NaN;
  // The node labelled 4 sends these destinations, from 0 on, to these channels.
  const intervals = [3, 3, 2, 2, 5, 1, 1, 4, 4, 4, 4, 4];
  return [
    check("3-cube: channel for the tag 1010", {
      expected: 3,
      measured: cube(0b1010),
      origin: "Figure 8",
    }),
    check("3-cube: channel for the tag 0", { expected: 4, measured: cube(0), origin: "Figure 8" }),
    check("Interval labelling: destinations on the right channel", {
      expected: intervals.length,
      measured: intervals.filter(
        (port, R1) => execute("figure-11", { set: { R1, R2: 4 } }).port === port,
      ).length,
      origin: "Example 3",
    }),
  ];
}

export const flexibleRouter: Study = {
  name: "flexible-router",
  summary: "One small instruction set routes forty networks, and what that costs",
  source: 'Park, Vassiliadis and Delgado-Frias, "Flexible oblivious router architecture"',
  *run() {
    const surveyed = yield* surveyPrograms();
    return {
      checks: [...networkChecks(surveyed), ...exampleChecks()],
      tables: [
        instructionTable(surveyed),
        frequencyTable(surveyed),
        costTable(surveyed),
        ...(yield* priceTables()),
      ],
    };
  },
};
