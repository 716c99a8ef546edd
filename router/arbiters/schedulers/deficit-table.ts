/**
 * DTable. An entry gives its class a budget of flits, and what is too little for the next packet is kept for the class's
 * next entry. A class that falls inactive keeps nothing. No weight is less than a packet, so every visit sends one.
 *
 * With one entry for each class, this is credit-aware deficit round robin.
 */
import { NO_CLASS, type Scheduler, type SchedulerContext } from "./scheduler.js";
import { TableScan } from "./table-scan.js";

export function deficitTable({ arena, links, classes, table }: SchedulerContext): Scheduler {
  const scan = new TableScan(arena, links, table);
  /** For the class whose turn it is, this is its budget. */
  const deficits = arena.ints(links * classes);

  return {
    examined: () => scan.examined,
    pick(link, heads) {
      const first = link * classes;
      let { vcClass } = scan.current(link);
      scan.examined = 0;
      if (heads[vcClass] === 0) deficits[first + vcClass] = 0;
      if (heads[vcClass] === 0 || heads[vcClass] > deficits[first + vcClass]) {
        const entry = scan.advance(link, heads);
        if (!entry) return NO_CLASS;
        vcClass = entry.vcClass;
        deficits[first + vcClass] += entry.weight;
      }
      deficits[first + vcClass] -= heads[vcClass];
      return vcClass;
    },
  };
}
