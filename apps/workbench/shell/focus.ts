/** When the control that has the focus is taken away or disabled, its container takes the focus, so the keyboard keeps its place. */

export function keepFocus(): void {
  /** The focused control, and then its ancestors. */
  let path: HTMLElement[] = [];
  addEventListener("focusin", (event) => {
    path = event.composedPath().filter((each) => each instanceof HTMLElement);
  });
  addEventListener("pointerdown", () => (path = []), true);
  const isUsable = (each: HTMLElement): boolean => each.isConnected && !each.matches(":disabled");
  new MutationObserver(() => {
    if (path.length === 0 || isUsable(path[0])) return;
    const heir = path.find(
      (each) => isUsable(each) && each.matches(".region, .pane, header, aside"),
    );
    const isLost = document.activeElement === document.body || document.activeElement === path[0];
    path = [];
    if (!heir || !isLost) return;
    if (!heir.hasAttribute("tabindex")) heir.tabIndex = -1;
    heir.focus({ preventScroll: true });
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["disabled"] });
}
