/** A router's buffers and credits. */
import type { JSX } from "preact";
import type { RouterView } from "../../../debugger/index.js";
import { counted } from "../../../support/index.js";
import { Table } from "../shell/controls.js";

export type BufferRow = RouterView["buffers"][number];

/** More buffers would be slow to bring up to date during a run. */
const MOST_BUFFERS = 320;
const MOST_IN_A_ROW = 6;

function bufferText({ vc, state, flits, depth, packets }: BufferRow): string {
  return `virtual channel ${vc}: ${flits} of ${depth} flits, ${state}${packets.length > 0 ? `, packet ${packets.join(", ")}` : ""}`;
}

/** A row for each port, with its input's buffers and its output's credits. If there are too many ports, those in use are kept. */
export function Ports(props: {
  router: RouterView;
  shown: BufferRow | undefined;
  onChoose: (buffer: BufferRow) => void;
}): JSX.Element {
  const { router, shown, onChoose } = props;
  const { buffers, outputs } = router;
  const byUse = [
    ...(shown ? [shown] : []),
    ...buffers.filter(({ packets }) => packets.length > 0),
    ...outputs.filter(({ holders }) => holders.some((holder) => holder !== null)),
    ...buffers,
    ...outputs,
  ];
  const all = [...new Set(byUse.map(({ port }) => port))];
  const vcs = outputs.at(0)?.credits.length ?? 1;
  const ports = all.slice(0, MOST_BUFFERS / vcs);
  const cells = vcs > MOST_IN_A_ROW ? "many" : "";
  const renderRow = (port: number): JSX.Element => {
    const output = outputs.find((each) => each.port === port);
    return (
      <tr key={port}>
        <th scope="row">{port}</th>
        <td class={cells}>
          {buffers
            .filter((each) => each.port === port)
            .map((buffer, at) => (
              <button
                key={at}
                class={buffer.packets.length > 0 ? "buffer held" : "buffer"}
                style={{ "--share": `${(100 * buffer.flits) / buffer.depth}%` }}
                title={`From ${buffer.peer}, ${bufferText(buffer)}`}
                aria-label={`Input ${port}, ${bufferText(buffer)}`}
                aria-pressed={buffer === shown}
                onClick={() => onChoose(buffer)}
              >
                {buffer.flits}
              </button>
            ))}
        </td>
        <td>{output?.peer}</td>
        <td class={cells}>
          {output?.credits.map((credits, vc) => (
            <span
              key={vc}
              class={output.holders[vc] === null ? "credit" : "credit held"}
              title={output.holders[vc] === null ? "Free" : `Held by packet ${output.holders[vc]}`}
            >
              {credits}
            </span>
          ))}
        </td>
      </tr>
    );
  };
  return (
    <>
      <Table headings={["Port", "Flits in each buffer", "To", "Credits"]}>
        {ports.sort((a, b) => a - b).map(renderRow)}
      </Table>
      {ports.length < all.length && (
        <p class="quiet">
          And {counted(all.length - ports.length, "more port")}: see{" "}
          <code>info router {router.router}</code> in the Console.
        </p>
      )}
    </>
  );
}
