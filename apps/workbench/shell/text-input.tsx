/** A box whose value is the page's, except while the user is typing in it. */
import { useSignal } from "@preact/signals";
import type { InputHTMLAttributes, JSX } from "preact";

type Props = Pick<
  InputHTMLAttributes,
  "min" | "max" | "placeholder" | "aria-label" | "aria-invalid"
> & {
  value: string | number;
  isNumber?: boolean;
  /** Calls `onText` at each key, and not only on Enter or on leaving the box. */
  isLive?: boolean;
  onText: (text: string, isValid: boolean) => void;
};

/** Escape discards the text that has not been entered. */
export function TextInput({ value, isNumber, isLive, onText, ...rest }: Props): JSX.Element {
  const draft = useSignal<string | undefined>(undefined);
  const enter = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const text = draft.value;
    draft.value = undefined;
    if (text !== undefined && !isLive) onText(text, currentTarget.validity.valid);
  };
  return (
    <input
      {...rest}
      {...(isNumber ? { type: "number" } : { type: "text" })}
      value={draft.value ?? value}
      autocomplete="off"
      spellcheck={false}
      onInput={({ currentTarget }) => {
        draft.value = currentTarget.value;
        if (isLive) onText(currentTarget.value, currentTarget.validity.valid);
      }}
      onChange={enter}
      onBlur={enter}
      onKeyDown={(event) => {
        if (event.key === "Enter") enter(event);
        if (event.key === "Escape") draft.value = undefined;
      }}
    />
  );
}
