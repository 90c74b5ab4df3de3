/** For a control that is going away with the focus on it, which would send a keyboard to the top. */
export function passFocusToCard(leaving: Element | null): void {
  leaving?.closest('.card')?.querySelector('h2')?.focus({ preventScroll: true });
}
