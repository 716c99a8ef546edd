/** The table of Advanced Switching. Each entry whose class is active sends one packet, whatever its size. */
import { NO_CLASS, type Scheduler, type SchedulerContext } from "./scheduler.js";
import { TableScan } from "./table-scan.js";

export function advancedSwitching({ arena, links, table }: SchedulerContext): Scheduler {
  const scan = new TableScan(arena, links, table);
  return {
    examined: () => scan.examined,
    pick: (link, heads) => scan.advance(link, heads)?.vcClass ?? NO_CLASS,
  };
}
