import { expect } from 'vitest';

/** Only a failing test waits this long. */
export const PATIENCE = 20_000;

async function reaches(locator, state, shouldBe) {
  try {
    await locator.waitFor({ state });
    return { pass: true, message: () => `Use the opposite matcher in place of "not": ${locator}` };
  } catch (error) {
    const text = await locator.page().locator('body').innerText();
    const message = `${locator} should ${shouldBe}.\n${error.message}\nThe page says:\n${text}`;
    return { pass: false, message: () => message.slice(0, 3000) };
  }
}

/** Each takes a locator, waits for the page, and must be awaited. */
expect.extend({
  toAppear: (locator) => reaches(locator, 'visible', 'be shown'),
  toBeGone: (locator) => reaches(locator, 'hidden', 'be gone'),
  toHaveFocus: (locator) =>
    reaches(locator.and(locator.page().locator(':focus')), 'visible', 'have the focus'),
});

/** `await eventually(() => page.title()).toBe(…)` */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 25 });
