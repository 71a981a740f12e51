import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, expect, test as base } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.ts';

/** Starts a PulseAudio of its own, whose microphone hears its speaker. The socket comes last, when all is ready. */
function startPulseAudio(folder, socket) {
  const script = [
    'load-module module-null-sink sink_name=loop rate=48000',
    'load-module module-remap-source master=loop.monitor source_name=mic',
    'set-default-source mic',
    `load-module module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
  ];
  writeFileSync(join(folder, 'loop.pa'), `${script.join('\n')}\n`);
  const flags = ['-n', '--daemonize=no', '--exit-idle-time=-1', '--disable-shm', '--use-pid-file=no'];
  const env = { PATH: process.env.PATH, HOME: folder, XDG_RUNTIME_DIR: folder };
  return spawn('pulseaudio', [...flags, '--realtime=no', '--high-priority=no', '-F', join(folder, 'loop.pa')], {
    env,
    stdio: 'ignore',
  });
}

/** `test`, with a `looped` page in a Chromium whose output comes back as its microphone. */
export const test = base.extend({
  looped: async ({ browserName }, use) => {
    test.skip(browserName !== 'chromium', 'The loop is set up for Chromium');
    const missing = spawnSync('pulseaudio', ['--version']).error !== undefined;
    test.skip(missing && !process.env.CI, 'Install pulseaudio to test the round trip through a null sink');
    expect(missing, 'pulseaudio must be installed when CI is set').toBe(false);

    const folder = mkdtempSync(join(tmpdir(), 'rephase-pulse-'));
    const socket = join(folder, 'socket');
    const server = startPulseAudio(folder, socket);
    const exited = once(server, 'exit');
    let browser;
    try {
      await expect.poll(() => existsSync(socket), { message: 'pulseaudio must start' }).toBe(true);
      browser = await chromium.launch({
        executablePath: findChromium(),
        args: [...CHROMIUM_FLAGS, '--use-fake-ui-for-media-stream'],
        ignoreDefaultArgs: ['--mute-audio'],
        env: { ...process.env, PULSE_SERVER: `unix:${socket}` },
      });
      await use(await browser.newPage());
    } finally {
      await browser?.close();
      server.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    }
  },
});
