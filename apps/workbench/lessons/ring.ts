import { play, playDeadlock } from "../state/player.js";
import { TRAFFIC, openSession, subject, view } from "../state/session.js";
import { type Lesson, isProven, listing, typing } from "./lesson.js";

const sourceWith = (
  declarations: string,
  channel: string,
): string => `; Clockwise round a ring, until it arrives.
.topology ring
${declarations}
        CMP  dest, #router
        BEQ  arrive
        OUT  ${channel}
arrive: OUT  local
`;

const DATELINE =
  ".classes 2\n.const last = router == k - 1\n.const on = channel(0, last || inclass)\n";

export const ring: Lesson = {
  title: "Deadlock on a ring",
  summary: "Watch it happen, and cure it with a dateline",
  start: {
    experiment: {
      network: "ring:k=6",
      program: { name: "clockwise.rasm", source: sourceWith("", "0") },
    },
    pair: [4, 1],
  },
  steps: [
    {
      text: [
        "This program sends every packet clockwise, so each has a way to its destination. Yet the proof fails.",
        "A packet is a worm of flits. Its head takes one channel after another, and each stays taken until its tail has passed. So a packet that waits for a channel keeps the ones behind it.",
      ],
    },
    {
      text: [
        "Here every router sends a packet two routers on, all at once. Each colour is one packet, and the large flit is its head.",
        "Each worm takes its first channel, and finds that its second belongs to the worm in front.",
      ],
      isDone: () => !!view.value?.deadlock,
      action: ["Play the deadlock", playDeadlock],
    },
    {
      text: [
        "None can move until the one in front has, all the way round. That is deadlock. Drag the timeline to watch it form again.",
        "The cure is to cut the circle. Give each link two classes of buffer. A packet starts in class 0, and changes to class 1 at one link, the dateline.",
      ],
    },
    {
      text: ["Under `.topology`, add:", listing(DATELINE), "Then change `OUT 0` to `OUT on`."],
      isDone: isProven,
      action: typing(sourceWith(DATELINE, "on")),
    },
    {
      text: [
        "Proven. Nothing in class 0 crosses the link from 5 to 0, and nothing in class 1 gets all the way round to it again.",
        "The waits now form a spiral, not a circle, so the packet furthest along it can always move.",
      ],
      isDone: () => subject.value.kind === "traffic" && (view.value?.cycle ?? 0) > 40,
      action: ["Play all the traffic", () => (openSession(TRAFFIC), play())],
    },
  ],
};
