/** The figures are BookSim2's, at commit 28f43299. */
import { expect, test, vi } from "vitest";
import { readBookSim } from "../../experiments/index.js";
import { run } from "../../index.js";

const MESH = "topology = mesh; k = 4; n = 2; routing_function = dor; num_vcs = 4; vc_buf_size = 4;";
const SEPARABLE = "vc_allocator=separable_input_first sw_allocator=separable_input_first";

const read = (keys) => readBookSim(MESH, "mesh.cfg", { overrides: keys.split(" ") });

// Nothing is left to chance in a batch of a permutation. The figures are its duration and its mean latency in the network.
// prettier-ignore
test.each([
  ["routing_function=min_adapt num_vcs=6", 447, 54.9573],
  [`routing_function=min_adapt ${SEPARABLE}`, 456, 50.1781],
  ["routing_function=min_adapt vc_allocator=wavefront traffic=bitcomp", 518, 65.8823],
  ["routing_function=min_adapt speculative=1 vc_allocator=wavefront traffic=bitcomp", 504, 66.3073],
  ["routing_function=planar_adapt num_vcs=7", 507, 53.1917],
  ["routing_function=planar_adapt num_vcs=2", 485, 37.249],
  ["topology=torus k=5 routing_function=min_adapt num_vcs=8 wait_for_tail_credit=1", 1230, 101.888],
  ["topology=torus k=5 routing_function=dim_order num_vcs=3", 540, 43.2587],
  ["topology=qtree n=3 routing_function=nca batch_size=10", 543, 192.753],
  ["topology=flatfly routing_function=ran_min x=4 y=4 c=4 xr=2 yr=2 sw_allocator=wavefront batch_size=20", 221, 37.8281],
  ["topology=cmesh k=3 c=4 xr=2 yr=2 x=3 y=3 routing_function=dor_no_express vc_allocator=wavefront sw_allocator=loa batch_size=20", 363, 53.4403],
  [`priority=age ${SEPARABLE}`, 391, 49.9844],
  ["priority=age", 420, 49.8219],
  [`priority=network_age vc_priority_donation=1 ${SEPARABLE}`, 394, 45.699],
  ["priority=local_age vc_allocator=wavefront sw_allocator=wavefront", 451, 50.6385],
  ["priority=hop_count vc_allocator=select sw_allocator=select", 523, 39.3708],
  ["priority=queue_length", 413, 51.1469],
  [`priority=sequence vc_priority_donation=1 ${SEPARABLE}`, 391, 49.9208],
  ["vc_busy_when_full=1", 429, 49.8854],
  ["vc_shuffle_requests=1", 418, 50.55],
  [`vc_prioritize_empty=1 ${SEPARABLE}`, 412, 50.3073],
  ["internal_speedup=2.0 output_buffer_size=2 hold_switch_for_packet=1", 385, 42.9677],
  ["speculative=1 spec_check_cred=0", 406, 49.2646],
  ["speculative=1 spec_check_elig=0", 414, 50.8625],
  ["speculative=1 spec_check_cred=0 spec_check_elig=0 routing_delay=0", 433, 47.6281],
  ["speculative=1 vc_allocator=piggyback vc_prioritize_empty=1", 384, 46.9552],
  ["speculative=1 spec_sw_allocator=wavefront num_vcs=1", 548, 29.0927],
  ["speculative=1 spec_sw_allocator=islip(2) spec_mask_by_reqs=1 num_vcs=1", 529, 28.975],
  ["vc_allocator=max_size sw_allocator=max_size hold_switch_for_packet=1", 493, 46.7271],
  ["input_speedup=3", 404, 48.6448],
  ["vc_allocator=rr_wavefront sw_allocator=rr_wavefront", 484, 48.7469],
  ["vc_allocator=separable_input_first(matrix) sw_allocator=separable_output_first(matrix)", 425, 48.8031],
  ["vc_busy_when_full=1 speculative=1 spec_check_cred=0", 420, 48.7448],
])("a batch with %s takes BookSim2's time to the cycle", (keys, cycles, latency) => {
  const result = run(read(`packet_size=3 traffic=randperm(3) sim_type=batch batch_size=60 ${keys}`).fields);
  expect(result.batchCycles).toEqual([cycles]);
  expect(result.latency.network / latency).toBeCloseTo(1, 4);
});

const FLATFLY = "topology=flatfly k=2 c=4 xr=2 yr=2 x=2 y=2";
const DRAGONFLY = "topology=dragonflynew k=1 n=1 vc_buf_size=256";
/** As in BookSim2's runfiles/cmeshconfig, where each kind of request shares virtual channels with the other's replies. */
const CMESH = `topology=cmesh c=4 xr=2 yr=2 x=4 y=4 routing_function=dor_no_express traffic=bitcomp num_vcs=16 vc_buf_size=8 \
wait_for_tail_credit=1 credit_delay=2 routing_delay=0 use_read_write=1 write_reply_begin_vc=2 write_reply_end_vc=7 \
write_request_begin_vc=10 write_request_end_vc=15 injection_rate=1.0`;
const TAIL = "wait_for_tail_credit=1";

// The flits accepted under overload, as the mean of up to six seeds.
// prettier-ignore
test.each([
  [`topology=torus routing_function=min_adapt num_vcs=8 ${TAIL} sample_period=5000`, 0.485],
  [`topology=torus routing_function=dim_order_bal num_vcs=3 k=5 ${TAIL}`, 0.568],
  [`topology=torus routing_function=valiant num_vcs=6 k=3 speculative=1 ${TAIL} sample_period=4000`, 0.583],
  ["routing_function=xy_yx num_vcs=3 traffic=transpose", 0.734],
  [`routing_function=romm num_vcs=3 traffic=transpose ${TAIL}`, 0.591],
  [`${FLATFLY} routing_function=ugal routing_delay=0 traffic=bitcomp vc_buf_size=16 num_vcs=3 ${TAIL}`, 0.1426],
  ["topology=flatfly x=4 y=4 routing_function=ugal_xyyx traffic=tornado vc_buf_size=2 routing_delay=0", 0.403],
  ["topology=fattree k=2 n=4 routing_function=anca routing_delay=0 vc_buf_size=16", 0.79],
  ["topology=tree4 n=3 routing_function=nca", 0.355],
  [`${CMESH} write_fraction=0.0`, 0.0809],
  [`${CMESH} sample_period=3000`, 0.1004],
  ["topology=tree4 n=3 routing_function=anca", 0.0747],
  [`${DRAGONFLY} routing_function=min traffic=neighbor({6,1,1})`, 0.5556],
  [`${DRAGONFLY} routing_function=ugal num_vcs=3 traffic=bad_dragon routing_delay=0 sample_period=4000`, 0.46],
])("under overload, %s carries what BookSim2 does", (keys, throughput) => {
  const overload = "packet_size=4 injection_rate=0.25 sim_type=throughput warmup_periods=1 max_samples=4";
  const { acceptedLoad } = run(read(`${overload} ${keys}`).fields);
  expect(Math.abs(acceptedLoad / throughput - 1)).toBeLessThan(0.05);
});

test("a run for throughput measures as many periods as BookSim2 does while that has not settled", () => {
  expect(read("sim_type=throughput sample_period=3000").fields.cycles).toBe((10 - 3) * 3000);
  expect(read("sim_type=throughput sample_period=3000 max_samples=8").fields.cycles).toBe(15_000);
});

test("a seed from the clock is noted and recorded, so that the result reruns", () => {
  vi.useFakeTimers({ now: 1_000_000_123_000 });
  const { fields, notes } = read("seed=time traffic=randperm perm_seed=time sample_period=100");
  vi.useRealTimers();
  const result = run(fields);
  expect(result.experiment).toMatchObject({
    seed: 1_000_000_123,
    traffic: { seed: 1_000_000_123 },
  });
  expect(notes.join()).toMatch(/seed = time: the clock gave 1000000123/);
  expect(run(result.experiment)).toEqual(result);
});

test.each([
  ["vc_alloc_delay=2", /BookSim2 itself fails an assertion/],
  ["vc_allocator=piggyback", /needs heads that speculate/],
  [
    "vc_allocator=piggyback speculative=1 routing_function=min_adapt",
    /not modelled with min_adapt/,
  ],
  ["sw_allocator=max_size output_speedup=2", /more outputs than inputs/],
  ["topology=tree4 routing_function=nca", /n = 2: .* must be 3/],
])("%s is refused with its reason", (keys, reason) => {
  expect(() => read(keys)).toThrow(reason);
});
