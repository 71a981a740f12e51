// Finds the browsers that the tests and benchmarks drive.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

function onPath(names: string[]): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name)));
}

function find(setting: string, candidates: string[]): string | undefined {
  const named = process.env[setting];
  if (named && !existsSync(named)) throw new Error(`${setting} names ${named}, which does not exist`);
  return named || candidates.find((path) => existsSync(path));
}

export const findChromium = (): string | undefined =>
  find('CHROME_PATH', [
    ...onPath(['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
    chromium.executablePath(),
  ]);

export const findFirefox = (): string | undefined => find('FIREFOX_PATH', onPath(['firefox-esr', 'firefox']));

/** A second `--disable-features` replaces Playwright's, so its list is repeated. */
const PLAYWRIGHT_DISABLES =
  'AimEnabled,AutoDeElevate,AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,BlockOriginHeaderModificationOnRedirect,DestroyProfileOnBrowserClose,DialMediaRouteProvider,GlobalMediaControls,HttpsUpgrades,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,ThirdPartyStoragePartitioning,Translate';
/** Each test has a new window, for which these would start processes that it never uses. */
const SPARE_PROCESSES = 'WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,SpareRendererForSitePerProcess';

export const CHROMIUM_FLAGS = [
  `--disable-features=${PLAYWRIGHT_DISABLES},${SPARE_PROCESSES}`,
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--autoplay-policy=no-user-gesture-required',
  // So that a page can call itself on a machine with no network.
  '--allow-loopback-in-peer-connection',
];

export const FIREFOX_PREFERENCES = {
  'media.autoplay.default': 0,
  'media.autoplay.block-webaudio': false,
  'media.peerconnection.ice.loopback': true,
  // Processes that are started ahead would mostly go unused.
  'dom.ipc.processPrelaunch.enabled': false,
  'app.update.enabled': false,
  'app.normandy.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'toolkit.telemetry.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  // Sends whatever else it would fetch by itself nowhere. The tests' servers have no name.
  'network.dns.disabled': true,
};
