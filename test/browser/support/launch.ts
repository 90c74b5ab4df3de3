import { chromium } from 'playwright-core';
import { findBrowsers } from './find-browser.ts';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--no-proxy-server',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

// Chromium reads only the last --disable-features, so this repeats Playwright's own list.
const PLAYWRIGHT_FEATURES = [
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'HttpsFirstBalancedModeAutoEnable',
  'LensOverlay',
  'MediaRouter',
  'PaintHolding',
  'SuppressFullscreenFromUnfocusedView',
  'ThirdPartyStoragePartitioning',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'TcpPortRandomizationWin',
  'OptimizationHints',
  'NetworkTimeServiceQuerying',
  'AimEnabled',
  'PreconnectToSearch',
  'msForceBrowserSignIn',
  'msEdgeUpdateLaunchServicesPreferredVersion',
];

// A full Chromium renders its address bar's pop-ups for every new window, even when headless.
const COSTLY_FEATURES = [
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'PreloadTopChromeWebUI',
  'SpareRendererForSitePerProcess',
];

/** No name resolves but localhost and those in `hosts`, which maps names to loopback ports. */
export async function launchBrowser({ hosts = {} } = {}) {
  const rules = [
    ...Object.entries(hosts).map(([name, port]) => `MAP ${name} 127.0.0.1:${port}`),
    'MAP * ~NOTFOUND',
    'EXCLUDE localhost',
    'EXCLUDE 127.0.0.1',
  ];
  const args = [
    ...QUIET,
    `--disable-features=${[...PLAYWRIGHT_FEATURES, ...COSTLY_FEATURES].join(',')}`,
    `--host-resolver-rules=${rules.join(', ')}`,
  ];

  const failures = [];
  try {
    for (const found of findBrowsers()) {
      try {
        return await chromium.launch({ ...found, args });
      } catch (error) {
        // Ubuntu's chromium-browser, for one, can be a stub that only asks for a snap.
        failures.push(error);
      }
    }
  } catch (error) {
    failures.push(error);
  }
  const reasons = failures.map(({ message }) => message).join('\n\n');
  throw new Error(
    `No browser would start. Set CHROMIUM_PATH to a Chromium or Chrome.\n\n${reasons}`,
  );
}
