// Bundles the processors in parts, so that an app ships those that it uses, and what they have in common once.
//
// A part is a classic script, since standardized-audio-context wraps a worklet's text in a function. It leaves its
// exports in an object on the worklet's global scope, and does nothing if they are there already. So parts can be
// loaded any number of times, and all the processors of a context share their code and their memory.
import { readdirSync } from 'node:fs';
import { type ESTree, type Rolldown, Visitor, build, minifySync, parseSync } from 'vite';
import { NOTICE } from './notice.js';
import { TARGET } from './target.js';

const ENTRIES = 'worklet/entries';

const UNUSED_RING_METHODS = /^(getStorageForCapacity|type|pop|writeCallback.*|empty|full|available_.*)$/;

/** A bundler drops no method of a class that is used, and `SampleRing` needs only half of ringbuf.js's. */
function dropUnusedRingMethods(code: string, id: string): string | null {
  if (!id.includes('ringbuf')) return null;
  const unused: ESTree.Span[] = [];
  new Visitor({
    MethodDefinition(node) {
      if (node.key.type === 'Identifier' && UNUSED_RING_METHODS.test(node.key.name)) unused.push(node);
    },
  }).visit(parseSync(id, code).program);
  return unused.reduceRight((text, { start, end }) => text.slice(0, start) + text.slice(end), code);
}

async function bundle(): Promise<Rolldown.OutputChunk[]> {
  const entry = readdirSync(ENTRIES).map((file) => `${ENTRIES}/${file}`);
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [{ name: 'ringbuf', transform: dropUnusedRingMethods }],
    build: {
      write: false,
      target: TARGET,
      minify: false,
      lib: { entry, formats: ['es'] },
      rolldownOptions: {
        optimization: { inlineConst: { mode: 'all' } },
        // The minifier inlines a `const`, but not a `var`.
        output: { minifyInternalExports: true, topLevelVar: false },
      },
    },
  })) as Rolldown.RolldownOutput[];
  return output.filter((file) => file.type === 'chunk');
}

const nameOf = (name: ESTree.ModuleExportName): string => ('name' in name ? name.name : name.value);

/** Turns a chunk's imports and exports into reads and writes of `scope`, where each chunk has its place in `files`. */
function toScript({ code, fileName }: Rolldown.OutputChunk, files: string[], scope: string): string {
  const exported: string[] = [];
  const statements = parseSync(fileName, code).program.body.map((node) => {
    if (node.type === 'ImportDeclaration') {
      const names = (node.specifiers as ESTree.ImportSpecifier[]).map((s) => `${nameOf(s.imported)}: ${s.local.name}`);
      return `const { ${names.join()} } = $parts[${files.indexOf(node.source.value.slice(2))}];`;
    }
    if (node.type !== 'ExportNamedDeclaration') return code.slice(node.start, node.end);
    exported.push(...node.specifiers.map((s) => `${nameOf(s.exported)}: ${nameOf(s.local)}`));
    return '';
  });
  const body = `'use strict'; ${statements.join('\n')} return { ${exported.join()} };`;
  return `(${scope} ??= [])[${files.indexOf(fileName)}] ??= (($parts) => { ${body} })(${scope});`;
}

function minify(script: string): string {
  const { code, errors } = minifySync('worklet.js', script, { compress: { target: TARGET } });
  if (errors.length > 0) throw new Error(errors[0].message);
  return code;
}

/** A module that exports each entry's parts as `<entry>Worklet`, and all the parts in one text as `workletSource`. */
export async function bundleWorklet(buildId: string): Promise<string> {
  const chunks = new Map((await bundle()).map((chunk) => [chunk.fileName, chunk]));
  /** The files in an order in which they can run, after all that they import. */
  const withImports = (files: string[]): string[] => [
    ...new Set(files.flatMap((file) => [...withImports(chunks.get(file)?.imports ?? []), file])),
  ];
  const files = withImports([...chunks.keys()]);
  const ordered = files.map((file) => chunks.get(file) as Rolldown.OutputChunk);
  const parts = ordered.map((chunk) => {
    const code = minify(toScript(chunk, files, `globalThis.rephase_${buildId}`));
    return chunk.moduleIds.some((id) => id.includes('ringbuf')) ? `${NOTICE}\n${code}` : code;
  });
  const entries = ordered
    .filter(({ isEntry }) => isEntry)
    .map(({ name, fileName }) => {
      const needed = withImports([fileName]).map((file) => `part${files.indexOf(file)}`);
      return `export const ${name}Worklet = { kind: '${name}', parts: [${needed.join(', ')}] } as const;`;
    });
  return [
    ...parts.map((code, i) => `const part${i}: string = ${JSON.stringify(code)};`),
    ...entries,
    `export const workletSource: string = /* @__PURE__ */ [${parts.map((_, i) => `part${i}`).join(', ')}].join('');\n`,
  ].join('\n');
}
