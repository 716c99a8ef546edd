/** Ctrl-C, `kill`, and a terminal that closes. Each ends the process at once, unless something here is in force. */
const STOPS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Has `listener` called in place of ending, until the function that this returns is called. */
export function onStop(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of STOPS) process.on(signal, listener);
  return () => STOPS.forEach((signal) => process.off(signal, listener));
}

let deferrals = 0;
let stopListening = (): void => {};

function endUnlessHandled(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  stopListening();
  process.kill(process.pid, signal);
}

/** The process is not ended before the event loop's next turn, so the work in hand can tidy up after itself. */
export function deferSignals(): void {
  if (deferrals++ === 0) stopListening = onStop(endUnlessHandled);
  // Signals are read once in each turn, and this turn's may have been read already.
  setImmediate(() => setImmediate(() => --deferrals === 0 && stopListening()));
}
