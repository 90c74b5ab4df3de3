import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { unpackBundledBrowser } from './bundled-browser.ts';

const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];

/**
 * Ways to get a Chromium, best first, as `{ executablePath, env? }`. Each is prepared only when
 * those before it would not start.
 */
export function* findBrowsers() {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen) {
    yield { executablePath: chosen };
    return;
  }

  // A headless shell, and so much lighter than a whole browser.
  if (process.platform === 'linux' && process.arch === 'x64') yield unpackBundledBrowser();
  for (const executablePath of [...onPath(), ...usualPlaces()].filter(isFile)) {
    yield { executablePath };
  }
  yield { executablePath: installWithPlaywright() };
}

function isFile(path) {
  return existsSync(path) && statSync(path).isFile();
}

function onPath() {
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command + suffix)));
}

function usualPlaces() {
  const { HOME = '', LOCALAPPDATA, PROGRAMFILES, 'PROGRAMFILES(X86)': x86 } = process.env;
  if (process.platform === 'darwin') {
    return ['/Applications', join(HOME, 'Applications')].flatMap((folder) =>
      ['Chromium', 'Google Chrome', 'Microsoft Edge'].map((name) =>
        join(folder, `${name}.app`, 'Contents', 'MacOS', name),
      ),
    );
  }
  const programs = [
    'Chromium/Application/chrome.exe',
    'Google/Chrome/Application/chrome.exe',
    'Microsoft/Edge/Application/msedge.exe',
  ];
  const folders = [LOCALAPPDATA, PROGRAMFILES, x86].filter(Boolean);
  return programs.flatMap((program) => folders.map((folder) => join(folder, program)));
}

function installWithPlaywright() {
  if (!existsSync(chromium.executablePath())) {
    const manifest = createRequire(import.meta.url).resolve('playwright-core/package.json');
    const command = [join(dirname(manifest), 'cli.js'), 'install', '--no-shell', 'chromium'];
    execFileSync(process.execPath, command, { stdio: 'inherit' });
  }
  return chromium.executablePath();
}
