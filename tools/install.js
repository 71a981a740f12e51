// Installs the locked dependencies when they are missing or stale. Plain JavaScript: it runs before any compiler exists.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @type {(path: string) => Record<string, { version?: string, optional?: boolean }>} */
const packagesOf = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});

// By npm's own record, so that `prepare` does not repeat the install that it is part of.
const installed = packagesOf('node_modules/.package-lock.json');
const stale = Object.entries(packagesOf('package-lock.json')).some(
  ([path, { version, optional }]) => path !== '' && !optional && installed[path]?.version !== version,
);

// No scripts, or `prepare` would come back here. `npm pack` hands down its --dry-run, and its output is read by programs.
if (stale) execSync('npm ci --include=dev --ignore-scripts --no-audit --dry-run=false', { stdio: [0, 2, 2] });
