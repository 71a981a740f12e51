// A smoke test in WebKitGTK, which Playwright cannot drive: the contract, and a context that the autoplay policy holds.
// Needs Debian's webkit2gtk-driver, xvfb, gstreamer1.0-plugins-good and pulseaudio.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { after, before, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { CASES, KINDS, checkContract, titleOf } from './contract.js';
import startNullSink from './null-sink.js';
import { address } from './open.js';
import serve from './serve.js';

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
  return () => process.kill(-driver.pid);
}

/** Calls a function of page/contract.js on a fresh page. */
async function call(name, argument, isolation) {
  await command(`${session}/url`, { url: address('page', isolation) });
  const script = 'return load("contract").then((contract) => contract[arguments[0]](arguments[1]))';
  return command(`${session}/execute/sync`, { script, args: [name, argument] });
}

before(async () => {
  for (const start of [serve, startNullSink, startDriver]) cleanups.unshift(await start());
  const { sessionId } = await command('/session', { capabilities: { alwaysMatch: { timeouts: { script: 60_000 } } } });
  session = `/session/${sessionId}`;
  cleanups.unshift(() => command(session, undefined, 'DELETE'));
});

after(async () => {
  for (const cleanup of cleanups) await cleanup();
});

for (const options of CASES) {
  test(titleOf(options), async () => {
    checkContract(await call('run', options, options.offline ? 'isolated' : 'plain'), options);
  });
}

for (const kind of KINDS) {
  test(`nodes are made and obey while a ${kind} context is held`, async () => {
    assert.equal(await call('whileSuspended', kind), 'suspended');
  });
}
