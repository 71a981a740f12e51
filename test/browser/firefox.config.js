// Runs the library's specs in Firefox.
// Firefox's live contexts need a sound device, which PulseAudio provides.
import base from '../../playwright.config.ts';
import { FIREFOX_PREFERENCES, findFirefox } from '../../tools/browsers.ts';

const executablePath = findFirefox();
if (!executablePath) throw new Error('Install Firefox ESR, or name it in FIREFOX_PATH');
const launchOptions = { executablePath, firefoxUserPrefs: FIREFOX_PREFERENCES };

export default {
  ...base,
  testDir: '.',
  globalSetup: ['./serve.js', './null-sink.js'],
  projects: [{ name: 'firefox', use: { browserName: 'firefox', channel: 'moz-firefox', launchOptions } }],
};
