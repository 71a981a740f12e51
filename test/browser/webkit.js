// A smoke test in WebKitGTK, which Playwright cannot drive: the contract, and a context that the autoplay policy holds.
// Needs Debian's webkit2gtk-driver, xvfb, gstreamer1.0-plugins-good and pulseaudio.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { after, before, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { CASES, checkContract, titleOf } from './contract.js';
import startNullSink from './null-sink.js';
import { address } from './open.js';
import serve from './serve.js';
import { statesWithoutGesture } from './unattended.js';

const cleanups = [];
let driverUrl;
let session;

async function command(path, body, method = 'POST') {
  const response = await fetch(driverUrl + path, { method, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
  return value;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startDriver() {
  const port = await freePort();
  driverUrl = `http://127.0.0.1:${port}`;
  const driver = spawn('xvfb-run', ['-a', 'WebKitWebDriver', '--host=127.0.0.1', `--port=${port}`], {
    env: { ...process.env, JSC_useSharedArrayBuffer: '1' },
    stdio: 'ignore',
    detached: true,
  });
  const advice = 'WebKitWebDriver did not start under xvfb-run. Install webkit2gtk-driver, xvfb and xauth.';
  await once(driver, 'spawn').catch(() => assert.fail(advice));
  while (!(await command('/status', undefined, 'GET').catch(() => null))) {
    assert.equal(driver.exitCode, null, advice);
    await setTimeout(100);
  }
  // In a group of its own, which an interrupt does not reach.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
  process.once('exit', () => process.kill(-driver.pid));
  driver.unref();
}

const visit = (url) => command(`${session}/url`, { url });

/** Runs a case on a fresh page. A live context may start only within a gesture, so a click resumes it. */
async function runContract(options) {
  await visit(address('page', options.offline ? 'isolated' : 'plain'));
  const execute = (script) => command(`${session}/execute/sync`, { script, args: [options] });
  await execute(`return load('contract').then(({ run }) => new Promise((waiting, failed) => {
    const gesture = () => new Promise((resolve) => waiting((onclick = resolve) && null));
    (globalThis.outcome = run({ ...arguments[0], gesture })).then(() => waiting(null), failed);
  }))`);
  const steps = [
    { type: 'pointerMove', x: 10, y: 10 },
    ...['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 })),
  ];
  await command(`${session}/actions`, { actions: [{ type: 'pointer', id: 'mouse', actions: steps }] });
  return execute('return outcome');
}

before(async () => {
  for (const start of [serve, startNullSink]) cleanups.unshift(await start());
  await startDriver();
  const { sessionId } = await command('/session', { capabilities: { alwaysMatch: { timeouts: { script: 30_000 } } } });
  session = `/session/${sessionId}`;
  cleanups.unshift(() => command(session, undefined, 'DELETE'));
});

after(async () => {
  for (const cleanup of cleanups) await cleanup();
});

test('nodes are made and obey while the autoplay policy holds their context', async () => {
  const states = await statesWithoutGesture(visit);
  assert.deepEqual(states, ['suspended', 'suspended', 'suspended']);
});

for (const options of CASES) test(titleOf(options), async () => checkContract(await runContract(options), options));
