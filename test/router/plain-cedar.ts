/** Cedar as Conte describes it, word by word: stored batches, real latches, and stages taken from last to first. */
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/**
 * `memoryOf(processor, slot)` is negative for an idle slot, and a `service` of 0 is a fast memory. Gives the cycle of the
 * last reply, and each stage's cycles of MOVE, BUSY, CONT and BC.
 */
export function plainCedar({ k, n, depth, service, slots, memoryOf }) {
  const lines = k ** n;
  const shuffle = (line) => (line * k + Math.floor(line / (lines / k))) % lines;
  const [forward, back] = many(2, () =>
    many(n, () => ({
      queues: many(lines, () => []),
      outputs: many(lines, () => ({ latch: undefined, batch: [] })),
      states: [0, 0, 0, 0],
    })),
  );
  const join = ({ queues }, line, word) =>
    queues[shuffle(line)].length < depth && queues[shuffle(line)].push(word);

  function advance(stages, leave) {
    for (let stage = n - 1; stage >= 0; stage--) {
      const { queues, outputs, states } = stages[stage];
      const pass = stage === n - 1 ? leave : (line, word) => join(stages[stage + 1], line, word);
      const wanted = queues.map(([word]) => Math.floor(word?.to / k ** (n - 1 - stage)) % k);
      outputs.forEach((output, line) => {
        const ports = many(k, (port) => line - (line % k) + port);
        const asking = ports.filter((input) => wanted[input] === line % k);
        const isBusy = output.latch !== undefined;
        if (isBusy && pass(line, output.latch)) output.latch = undefined;
        if (output.batch.length === 0) output.batch = [...asking];
        const [turn] = output.batch;
        for (const input of asking) states[Number(isBusy) + (input === turn ? 0 : 2)]++;
        if (isBusy || !asking.includes(turn)) return;
        const word = queues[turn].shift();
        if (word.isTail) output.batch.shift();
        if (!pass(line, word)) output.latch = word;
      });
    }
  }

  const memories = many(lines, () => ({ waiting: [], starts: [], serving: undefined, out: [] }));
  const unsent = many(lines, () => []);
  let [now, awaited, last] = [0, 0, 0];
  const answer = ({ out }, { from }) =>
    out.push({ to: from, due: now + 1 }, { to: from, due: now + 2, isTail: true });

  function serve(memory, line) {
    const { waiting, starts, out } = memory;
    if (memory.serving && starts.at(-1) + service <= now && out.length <= 2) {
      answer(memory, memory.serving);
      memory.serving = undefined;
    }
    if (out[0]?.due <= now && join(back[0], line, out[0])) out.shift();
    const isRested = starts.length === 0 || starts.at(-1) + 4 <= now;
    if (memory.serving || !isRested || !(waiting[0]?.came + 3 <= now)) return;
    memory.serving = waiting.shift();
    starts.push(now);
  }

  function accept(line, word) {
    const { waiting, starts } = memories[line];
    if (service === 0) return answer(memories[line], word);
    return (
      waiting.length + Number(starts.at(-1) + 3 > now) < 3 && waiting.push({ ...word, came: now })
    );
  }

  for (; now < slots || awaited > 0; now++) {
    advance(back, (_, { isTail }) => {
      if (isTail) [awaited, last] = [awaited - 1, now];
      return true;
    });
    memories.forEach(serve);
    advance(forward, accept);
    unsent.forEach((queue, from) => {
      const to = now < slots ? memoryOf(from, now) : -1;
      if (to >= 0) queue.push({ from, to, isTail: true });
      if (to >= 0) awaited++;
      if (queue.length > 0 && join(forward[0], from, queue[0])) queue.shift();
    });
  }
  return { last, states: [...forward, ...back].map(({ states }) => states) };
}
