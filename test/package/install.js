// Installs the package into two apps outside the checkout: from `npm pack` alone, and from a git URL beside its peers.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Without what `npm run` hands down, which would tie the child to this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

/** Returns the output of a command, and throws with it if the command fails. */
export function run(cwd, program, ...args) {
  try {
    return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (cause) {
    throw new Error(`${program} ${args.join(' ')} failed:\n${cause.stdout}${cause.stderr}`, { cause });
  }
}

export const inScratch = (...parts) => join(process.env.PACKAGE_SCRATCH, ...parts);

/** Of the files as they are now, committed or not. */
function createRepository(folder) {
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Test',
  );
  return `git+${pathToFileURL(folder)}`;
}

function createApp(name, ...packages) {
  const folder = inScratch(name);
  cpSync('test/package/app', folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', ...packages);
}

const locked = (name) => `${name}@${JSON.parse(readFileSync(`node_modules/${name}/package.json`)).version}`;

export default function install() {
  process.env.PACKAGE_SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), 'rephase-package-')));
  const remove = () => rmSync(inScratch(), { recursive: true });
  try {
    run('.', 'npm', 'pack', '--pack-destination', inScratch());
    renameSync(inScratch(readdirSync(inScratch())[0]), inScratch('rephase.tgz'));
    createApp('tarball', inScratch('rephase.tgz'));
    createApp('git', createRepository(inScratch('repository')), locked('tone'), locked('standardized-audio-context'));
  } catch (error) {
    remove();
    throw error;
  }
  return remove;
}
