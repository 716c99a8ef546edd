/** The allocators of one router, as the manual states them. A request is `{ lane, row, column, isSpeculative }`. */

/** The first in order of `keys`, each of which breaks the ties of those before. */
const best = (requests, keys) =>
  requests.toSorted((a, b) => keys.map((key) => key(a) - key(b)).find(Boolean) ?? 0)[0];

/** Counts up from the pointer, and wraps round. */
const turn = (number, pointer = 0) => (number < pointer ? 1000 + number : number);

/** The best of each group. */
const picks = (requests, groupOf, ...keys) =>
  [...new Set(requests.map(groupOf))].map((group) =>
    best(
      requests.filter((request) => groupOf(request) === group),
      keys,
    ),
  );

const clash = (a, b) => a.row === b.row || a.column === b.column;
const speculation = ({ isSpeculative }) => Number(isSpeculative);
const rowOf = ({ row }) => row;
const columnOf = ({ column }) => column;

function roundRobin(first, iterations, rank) {
  const [nextColumn, nextRow] = [[], []];
  const atInputs = (open) =>
    picks(open, rowOf, rank, ({ row, column }) => turn(column, nextColumn[row]));
  const atOutputs = (open) =>
    picks(open, columnOf, rank, ({ row, column }) => turn(row, nextRow[column]));
  return (requests) => {
    const granted = [];
    for (let iteration = 0; iteration < iterations; iteration++) {
      const open = requests.filter((request) => !granted.some((other) => clash(request, other)));
      granted.push(...(first === "inputs" ? atOutputs(atInputs(open)) : atInputs(atOutputs(open))));
      if (iteration > 0) continue;
      for (const { row, column } of granted)
        [nextColumn[row], nextRow[column]] = [column + 1, row + 1];
    }
    return granted;
  };
}

function lonelyOutput({ rows, columns }) {
  const [nextColumn, nextRow] = [Array(rows).fill(0), Array(columns).fill(0)];
  return (requests) => {
    const askers = ({ column }) => requests.filter((other) => other.column === column).length;
    const picked = picks(requests, rowOf, askers, (each) =>
      turn(each.column, nextColumn[each.row]),
    );
    const granted = picks(picked, columnOf, ({ row, column }) => turn(row, nextRow[column]));
    for (const { row, column } of granted) {
      nextColumn[row] = (nextColumn[row] + 1) % columns;
      nextRow[column] = (nextRow[column] + 1) % rows;
    }
    return granted;
  };
}

function wavefront({ rows, columns }) {
  const side = Math.max(rows, columns);
  let first = 0;
  return (requests) => {
    const granted = [];
    for (const isSpeculative of [false, true])
      for (let diagonal = first; diagonal < first + side; diagonal++)
        for (const each of requests)
          if (
            each.isSpeculative === isSpeculative &&
            (each.row + each.column) % side === diagonal % side &&
            !granted.some((other) => clash(each, other))
          )
            granted.push(each);
    if (granted.length > 0) first++;
    return granted;
  };
}

export const PLAIN_ALLOCATORS = {
  separable: () => roundRobin("inputs", 1, speculation),
  "separable-output-first": () => roundRobin("outputs", 1, speculation),
  islip: ({ iterations }) => roundRobin("outputs", iterations, () => 0),
  select: ({ iterations }) => roundRobin("outputs", iterations, speculation),
  loa: lonelyOutput,
  wavefront,
};

/** An input's lanes that want one output take turns, and the speculative go last. */
export function plainSwitch(name, shape) {
  const allocate = PLAIN_ALLOCATORS[name](shape);
  const nextLane = [];
  return (requests) => {
    const pairOf = ({ row, column }) => `${row} ${column}`;
    const granted = allocate(
      picks(requests, pairOf, speculation, ({ row, lane }) => turn(lane, nextLane[row])),
    );
    for (const { row, lane } of granted) nextLane[row] = lane + 1;
    return granted;
  };
}
