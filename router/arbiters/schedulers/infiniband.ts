/**
 * InfiniBand's two tables. An entry sends while any of its weight is left, so it overshoots by part of a packet, and
 * nothing is carried over. The high-priority table goes first, but the other gets one packet when it has sent its limit.
 */
import { NO_CLASS, type Scheduler, type SchedulerContext, type TableEntry } from "./scheduler.js";
import { TableScan } from "./table-scan.js";

interface WeightedTable {
  readonly scan: TableScan;
  /** Ends the turn of an entry that has nothing to send, and says whether any has. */
  review(link: number, heads: Int32Array): boolean;
  send(link: number, heads: Int32Array): number;
}

function weightedTable(
  { arena, links }: SchedulerContext,
  table: readonly TableEntry[],
): WeightedTable {
  const scan = new TableScan(arena, links, table);
  const left = arena.ints(links);
  const served = [
    ...new Set(table.filter(({ weight }) => weight > 0).map(({ vcClass }) => vcClass)),
  ];
  return {
    scan,
    review(link, heads) {
      if (left[link] > 0 && heads[scan.current(link).vcClass] === 0) left[link] = 0;
      scan.examined = 0;
      return served.some((vcClass) => heads[vcClass] > 0);
    },
    send(link, heads) {
      if (left[link] <= 0) left[link] = scan.advance(link, heads)?.weight ?? 0;
      const { vcClass } = scan.current(link);
      left[link] -= heads[vcClass];
      return vcClass;
    },
  };
}

export function infiniband(context: SchedulerContext): Scheduler {
  const { arena, links, table, priorityTable, priorityLimit } = context;
  const [high, low] = [weightedTable(context, priorityTable), weightedTable(context, table)];
  /** The flits that the high-priority table has sent while the other has waited. */
  const ahead = arena.ints(links);

  return {
    examined: () => high.scan.examined + low.scan.examined,
    pick(link, heads) {
      const [hasHigh, hasLow] = [high.review(link, heads), low.review(link, heads)];
      const isOwed = hasLow && ahead[link] >= priorityLimit;
      if (hasHigh && !isOwed) {
        const vcClass = high.send(link, heads);
        ahead[link] = hasLow ? ahead[link] + heads[vcClass] : 0;
        return vcClass;
      }
      ahead[link] = 0;
      return hasLow ? low.send(link, heads) : NO_CLASS;
    },
  };
}
