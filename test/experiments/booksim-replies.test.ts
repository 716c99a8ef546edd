/** Requests and replies. The figures are from BookSim2, commit 28f43299, over 24,000 to 60,000 cycles. */
import { expect, test } from "vitest";
import { parseBookSim, run, verify } from "../../index.js";

const ranges = (...each) =>
  ["read_request", "write_request", "read_reply", "write_reply"]
    .map((kind, at) => `${kind}_begin_vc=${each[at][0]} ${kind}_end_vc=${each[at][1]}`)
    .join(" ");

const MESH = `topology = mesh; k = 4; n = 2; routing_function = dor; num_vcs = 4; vc_buf_size = 4;
use_read_write = 1; read_reply_size = 5; write_request_size = 5;
sample_period = 3000; warmup_periods = 1; max_samples = 4;`;
const TWO = ranges([0, 1], [0, 1], [2, 3], [2, 3]);
const FOUR = ranges([0, 0], [1, 1], [2, 2], [3, 3]);
/** With 16 virtual channels, BookSim2's default ranges overlap. */
const DEFAULTS = "num_vcs=16";
const TORUS = "topology=torus routing_function=dim_order";

const read = (keys) => parseBookSim(MESH, "mesh.cfg", { overrides: keys.split(" ") });
const expectNear = (found, expected) => expect(Math.abs(found / expected - 1)).toBeLessThan(0.05);

test.each([
  ["two ranges", `${TWO} injection_rate=0.08`, 37.27],
  ["four ranges", `${FOUR} injection_rate=0.055`, 34.08],
  ["overlapping ranges", `${DEFAULTS} injection_rate=0.085`, 35.74],
  ["classes that firmware reads", `${DEFAULTS} routing_function=xy_yx injection_rate=0.08`, 34.28],
  ["classes on a torus", `${DEFAULTS} ${TORUS} injection_rate=0.08`, 31.44],
  ["no queueing", `${TWO} include_queuing=0 injection_rate=0.08`, 29.35],
])("with %s, latency is BookSim2's", (_, keys, latency) => {
  expectNear(run(read(keys)).meanLatency, latency);
});

test("near saturation, the queue that requests and replies share doubles the latency", () => {
  // Six seeds give 60 to 95 in BookSim2, with a mean of 78.
  const shared = { ...read(`${TWO} injection_rate=0.09`), cycles: 40_000 };
  const { meanLatency } = run(shared);
  expect(meanLatency).toBeGreaterThan(60);
  expect(meanLatency).toBeLessThan(95);
  const traffic = { ...shared.traffic, injection: "separate" };
  expect(run({ ...shared, traffic, cycles: 5000 }).meanLatency).toBeLessThan(45);
});

test.each([
  ["two ranges", `${TWO} injection_rate=0.16`, 0.5595],
  ["four ranges", `${FOUR} injection_rate=0.08`, 0.391],
  ["overlapping ranges", `${DEFAULTS} injection_rate=0.2`, 0.658],
  [
    "more requests than can be answered",
    `${DEFAULTS} write_request_size=1 read_reply_size=8 write_reply_size=8 injection_rate=0.6 traffic=hotspot({{0,5,10}})`,
    0.3113,
  ],
])("with %s, throughput is BookSim2's", (_, keys, throughput) => {
  const { status, acceptedLoad } = run(read(keys));
  expect(status).toBe("saturated");
  expectNear(acceptedLoad, throughput);
});

test.each([
  ["a limit", `${FOUR} max_outstanding_requests=4`, 4450, 37.07],
  ["no limit", TWO, 3057, 645.7],
  [
    "a limit that is reached while sending",
    "use_read_write=0 packet_size=16 max_outstanding_requests=2",
    17393,
    125.1,
  ],
])("batches with %s have BookSim2's duration and latency", (_, keys, cycles, latency) => {
  const result = run(read(`sim_type=batch batch_size=500 batch_count=2 ${keys}`));
  expectNear((result.batchCycles[0] + result.batchCycles[1]) / 2, cycles);
  expectNear(result.meanLatency, latency);
});

test("the proof holds where ranges are apart, and is undecided where they mix classes", () => {
  expect(verify(read(FOUR))).toMatchObject({
    passed: true,
    replies: { sharesVcs: false, sharesQueue: true },
  });
  expect(verify(read(DEFAULTS)).passed).toBe(true);
  expect(verify(read(ranges([0, 1], [0, 1], [1, 3], [2, 3]))).replies.failing).toBe("both");
  // Reads have 3 to 5 as their second class, and writes have 2 to 4 as their first.
  expect(verify(read(`${DEFAULTS} ${TORUS}`))).toMatchObject({
    passed: false,
    undecided: expect.stringContaining("virtual channel 3 is of class 1 for one kind"),
  });
});
