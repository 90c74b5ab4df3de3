import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect } from 'vitest';
import { DESKTOP, PHONE } from './browser.ts';

const VIEWPORTS = { phone: PHONE, desktop: DESKTOP };

/** No colour depends on the width and no layout on the scheme, so two looks show every fault. */
const LOOKS = [
  { device: 'phone', colorScheme: 'dark', checked: true },
  { device: 'phone', colorScheme: 'light' },
  { device: 'desktop', colorScheme: 'dark' },
  { device: 'desktop', colorScheme: 'light', checked: true },
];

const SEEING_RULES = [
  'color-contrast',
  'link-in-text-block',
  'target-size',
  'scrollable-region-focusable',
];

/**
 * Holds what the page shows now to axe's rules and to the width of the screen, on a dark phone and
 * a light desktop. With SCREENSHOT_DIR set, it also saves a picture of each in both schemes.
 */
export async function audit(page, state) {
  await page.evaluate(() => {
    for (const animation of document.getAnimations()) animation.finish();
  });

  const folder = process.env.SCREENSHOT_DIR;
  const faults = [];
  for (const { device, colorScheme, checked } of LOOKS.filter((look) => look.checked || folder)) {
    await page.setViewportSize(VIEWPORTS[device]);
    await page.emulateMedia({ colorScheme });
    const look = `${state}-${device}-${colorScheme}`;
    if (checked) {
      const found = [...(await violations(page, device)), ...(await overflows(page))];
      faults.push(...found.map((fault) => `${look}: ${fault}`));
    }
    if (folder) await page.screenshot({ path: join(folder, `${look}.png`), fullPage: true });
  }
  expect(faults).toEqual([]);
}

async function violations(page, device) {
  // Sending axe to the page takes longer than running it, so a page gets it once.
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
  // The app has no frames, and the other mode opens a second page for every run.
  const axe = new AxeBuilder({ page, axeSource }).setLegacyMode();
  const rules = { 'target-size': { enabled: true } };
  // The markup is the same in both looks, so the second needs only the rules that see the screen.
  const runOnly = device === 'desktop' ? SEEING_RULES : undefined;
  const results = await axe
    .options({ rules, runOnly, preload: false, resultTypes: ['violations'] })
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
