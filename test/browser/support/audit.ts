import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect } from 'vitest';
import { DESKTOP, PHONE } from './browser.ts';

/**
 * Holds what the page shows now to axe's rules and to the width of the screen, on a phone and a
 * desktop, light and dark. With SCREENSHOT_DIR set, it also saves a picture of each.
 */
export async function audit(page, state) {
  await page.evaluate(() => {
    for (const animation of document.getAnimations()) animation.finish();
  });

  const faults = [];
  for (const [device, viewport] of Object.entries({ phone: PHONE, desktop: DESKTOP })) {
    await page.setViewportSize(viewport);
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      const look = `${state}-${device}-${colorScheme}`;
      const found = [...(await violations(page, colorScheme)), ...(await overflows(page))];
      faults.push(...found.map((fault) => `${look}: ${fault}`));

      const folder = process.env.SCREENSHOT_DIR;
      if (folder) await page.screenshot({ path: join(folder, `${look}.png`), fullPage: true });
    }
  }
  expect(faults).toEqual([]);
}

async function violations(page, colorScheme) {
  // Sending axe to the page takes longer than running it, so a page gets it once.
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
  // The app has no frames, and the other mode opens a second page for every run.
  const axe = new AxeBuilder({ page, axeSource }).setLegacyMode();
  // The dark scheme changes nothing but colours, so only the rules about colour can differ.
  const rules =
    colorScheme === 'dark'
      ? { runOnly: ['color-contrast', 'link-in-text-block'] }
      : { rules: { 'target-size': { enabled: true } } };
  const results = await axe
    .options({ ...rules, preload: false, resultTypes: ['violations'] })
    .analyze();
  return results.violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
  );
}

function overflows(page) {
  return page.evaluate(() =>
    [document.documentElement, ...document.querySelectorAll('dialog[open]')]
      .filter((box) => box.scrollWidth > box.clientWidth)
      .map((box) => `${box.localName} scrolls sideways by ${box.scrollWidth - box.clientWidth}px`),
  );
}
