// The command `rephase`. The same file is also each worker's script.
import { mkdirSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { version } from '../../package.json' with { type: 'json' };
import { atExit, watchExit } from './at-exit.js';
import { readCommandLine, type Command } from './command-line.js';
import { convert } from './convert.js';
import { help, withFlags } from './flags.js';
import { createMachine } from './machine.js';
import { reasonOf } from './reason.js';
import { ProgressBar, say } from './report.js';
import { PIPE, tasksOf, type Task } from './tasks.js';
import { createThread, serve } from './thread.js';

const [DONE, FAILED, MISUSED] = [0, 1, 2];

/** Returns how many failed. */
async function convertAll(tasks: Task[], command: Command): Promise<number> {
  const bar = new ProgressBar(tasks);
  const clearBar = atExit(() => bar.clear());
  const waiting = tasks.values();
  const lanes = Math.min(command.jobs, tasks.length);
  let failures = 0;

  async function work(): Promise<void> {
    // A worker takes longer to start than a short file takes to convert.
    const machine = lanes > 1 ? createThread(new URL(import.meta.url)) : createMachine();
    for (const task of waiting) {
      const name = task.from === PIPE ? 'standard input' : task.from;
      try {
        if (task.clash) throw new Error(task.clash);
        const flaws = await convert(task, command, machine, (share, seconds) => bar.update(task, share, seconds));
        for (const flaw of flaws) say(`${name}: warning: ${flaw}`);
      } catch (error) {
        failures++;
        say(`${name}: ${withFlags(reasonOf(error))}`);
      }
      bar.finish(task);
    }
    machine.close();
  }
  await Promise.all(Array.from({ length: lanes }, work));
  clearBar();
  return failures;
}

async function main(args: string[]): Promise<number> {
  let command: Command, tasks: Task[];
  try {
    command = readCommandLine(args);
    if (command.help || command.version) {
      console.log(command.help ? help() : version);
      return DONE;
    }
    tasks = tasksOf(command);
  } catch (error) {
    say(`${withFlags(reasonOf(error))}. See rephase --help.`);
    return MISUSED;
  }
  try {
    if (command.outDir) mkdirSync(command.outDir, { recursive: true });
  } catch (error) {
    say(`cannot make the folder ${command.outDir}: ${reasonOf(error)}`);
    return FAILED;
  }
  watchExit();
  const failures = await convertAll(tasks, command);
  if (failures > 0 && tasks.length > 1) say(`${failures} of ${tasks.length} files failed`);
  return failures > 0 ? FAILED : DONE;
}

if (parentPort) serve(parentPort);
else process.exitCode = await main(process.argv.slice(2));
