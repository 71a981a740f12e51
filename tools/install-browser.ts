// Installs a Chromium for the tests if there is none: Debian's package where that can be had, and otherwise Playwright's.
import { spawnSync } from 'node:child_process';
import { findChromium } from './browsers.js';

const run = (command: string): boolean => spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;

if (!findChromium() && process.getuid?.() === 0)
  run('apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium');
if (!findChromium()) run('npx playwright install --no-shell chromium');
if (!findChromium())
  throw new Error('No Chrome or Chromium could be found or installed. Install one, or name it in CHROME_PATH.');
