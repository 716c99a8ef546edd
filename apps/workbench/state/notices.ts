/** Messages that stay at the foot of the page until they are dismissed, or for a few seconds. */
import { signal } from "@preact/signals";

export interface Notice {
  readonly text: string;
  readonly isProblem?: boolean;
  readonly action?: { readonly label: string; readonly run: () => void };
}

const [MOST_SHOWN, SHOWN_MILLISECONDS, LONGEST_TEXT] = [3, 8000, 600];

export const notices = signal<readonly Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((each) => each !== notice);
}

export function notify(given: Notice): void {
  const notice = { ...given, text: given.text.slice(0, LONGEST_TEXT) };
  // A notice replaces any that has the same text or the same action.
  const isReplaced = ({ text, action }: Notice): boolean =>
    text === notice.text || (!!action && action.label === notice.action?.label);
  const others = notices.peek().filter((each) => !isReplaced(each));
  notices.value = [...others, notice].slice(-MOST_SHOWN);
  if (!notice.isProblem) setTimeout(() => dismiss(notice), SHOWN_MILLISECONDS);
}

export const notifyProblem = (text: string): void => notify({ text, isProblem: true });
