// Finds the property names that the worklet's minifier may shorten: those of class members that nothing outside can see.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type ESTree, parseSync } from 'vite';

/** Where the data that crosses to the audio thread is made or described, and the kernels' exports too. */
const OUTSIDE = ['src/engine', 'src/generated', 'src/lws', 'src/nodes', 'src/runtime', 'worklet'];
/** Nothing in these folders crosses. */
const INSIDE = /engine.(memory|steps)/;
const WORKLET_API = ['process', 'port', 'parameterDescriptors'];

function* nodesOf(value: unknown): Generator<ESTree.Node> {
  if (typeof value !== 'object' || value === null) return;
  if ('type' in value) yield value as ESTree.Node;
  for (const child of Object.values(value)) yield* nodesOf(child);
}

const keyOf = (node: ESTree.Node): string[] => ('key' in node && node.key.type === 'Identifier' ? [node.key.name] : []);

/** The members of the language's own objects and of their prototypes, which a class's names may coincide with. */
function builtInNames(): string[] {
  const membersOf = (holder: object): unknown[] =>
    Object.values(Object.getOwnPropertyDescriptors(holder)).map(({ value }) => value as unknown);
  const typedArray: unknown = Object.getPrototypeOf(Float32Array);
  const holders = [...membersOf(globalThis), ...membersOf(WebAssembly), typedArray, MessagePort, MessageEvent];
  return holders
    .flatMap((holder) => [holder, Reflect.get(Object(holder) as object, 'prototype') as unknown])
    .flatMap((holder) => Object.getOwnPropertyNames(Object(holder)));
}

/** The keys of plain data, every string (it may be used as a key), and the kernels' functions. */
function* dataNames(path: string): Generator<string> {
  for (const node of nodesOf(parseSync(path, readFileSync(path, 'utf8')).program)) {
    if (node.type === 'ObjectExpression') yield* node.properties.flatMap(keyOf);
    else if (node.type === 'TSPropertySignature') yield* keyOf(node);
    else if (node.type === 'TSMethodSignature' && path.endsWith('-kernels.ts')) yield* keyOf(node);
    else if (node.type === 'Literal' && typeof node.value === 'string') yield node.value;
  }
}

/** The names of the class members in `code` that are safe to change throughout it. */
export function privateNames(code: string): string[] {
  const paths = OUTSIDE.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  ).filter((path) => path.endsWith('.ts') && !INSIDE.test(path));
  const kept = new Set([...WORKLET_API, ...builtInNames(), ...paths.flatMap((path) => [...dataNames(path)])]);
  const members = [...nodesOf(parseSync('worklet.js', code).program)].flatMap((node) => {
    if (node.type === 'PropertyDefinition' || node.type === 'MethodDefinition') return keyOf(node);
    const own = node.type === 'MemberExpression' && node.object.type === 'ThisExpression' && !node.computed;
    return own && node.property.type === 'Identifier' ? [node.property.name] : [];
  });
  return [...new Set(members)].filter((name) => !kept.has(name));
}
