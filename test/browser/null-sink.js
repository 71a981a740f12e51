import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** Starts a private PulseAudio with these modules. Its socket comes last, when all is ready. */
export async function startPulseAudio(...devices) {
  const folder = mkdtempSync(join(tmpdir(), 'rephase-pulse-'));
  const socket = join(folder, 'socket');
  const modules = [...devices, `module-native-protocol-unix socket=${socket} auth-anonymous=1`];
  const flags = [
    '-n',
    '--daemonize=no',
    '--exit-idle-time=-1',
    '--disable-shm',
    '--use-pid-file=no',
    '--realtime=no',
    '--high-priority=no',
  ];
  const pulse = spawn('pulseaudio', [...flags, ...modules.map((module) => `--load=${module}`)], {
    env: { ...process.env, HOME: folder, XDG_RUNTIME_DIR: folder },
    stdio: 'ignore',
  });
  await once(pulse, 'spawn').catch((cause) => {
    throw new Error('These tests need PulseAudio: install it', { cause });
  });
  const exited = once(pulse, 'exit');
  while (!existsSync(socket)) {
    if (pulse.exitCode !== null) throw new Error(`PulseAudio stopped with code ${pulse.exitCode}`);
    await setTimeout(20);
  }
  const stop = async () => {
    pulse.kill();
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  return { server: `unix:${socket}`, stop };
}

/** Gives the browsers that are launched afterwards one device, which plays to nowhere. */
export default async function startNullSink() {
  const { server, stop } = await startPulseAudio('module-null-sink rate=48000 norewinds=1');
  process.env.PULSE_SERVER = server;
  return stop;
}
