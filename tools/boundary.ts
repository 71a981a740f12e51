// Makes each side's view of what the core and TypeScript share, so that no layout is written twice.
import { CONTROLS } from '../src/engine/controls.js';

/** The AssemblyScript class that holds one field for each row of the table of controls. */
export function controlsClass(): string {
  const types = { param: 'Param = new Param()', switch: 'bool = false', tune: 'Tuning = new Tuning()' };
  // Pauses are found in TypeScript.
  const fields = Object.entries(CONTROLS).map(([name, { kind }]) =>
    kind === 'pauses' ? '' : `  ${name}: ${types[kind]};\n`,
  );
  return `import { Param, Tuning } from '../../kernels/hop/boundary';\n\n@unmanaged\nexport class Controls {\n${fields.join('')}}\n`;
}

const SIZES: Record<string, number | undefined> = { bool: 1, i32: 4, usize: 4, f64: 8 };

function structClass(name: string, body: string): string {
  const fields = Array.from(body.matchAll(/^ {2}(\w+): (\w+) = /gm), ([, field, type]) => {
    if (!SIZES[type] && !/^[A-Z]/.test(type)) throw new Error(`${name}.${field} cannot cross as ${type}`);
    const scalar = `${field}: ${type === 'bool' ? 'boolean' : 'number'};`;
    return { member: SIZES[type] ? scalar : `readonly ${field}: ${type};`, layout: `${field}: ${SIZES[type] ?? type}` };
  });
  return [
    `export interface ${name} extends Struct { ${fields.map(({ member }) => member).join(' ')} }`,
    `export const ${name} = /* @__PURE__ */ defineStruct<${name}>({ ${fields.map(({ layout }) => layout).join(', ')} });`,
  ].join('\n');
}

/** A TypeScript module with the exported constants of some AssemblyScript, and a `Struct` for each of its classes, in order. */
export function boundaryModule(source: string): string {
  const constants = source.match(/^export const .*;$/gm) ?? [];
  const classes = [...source.matchAll(/^export class (\w+) \{$([^]*?)^\}$/gm)];
  const parts = [...constants, ...classes.map(([, name, body]) => structClass(name, body))];
  return `import { defineStruct, type Struct } from '../runtime/struct.js';\n\n${parts.join('\n')}\n`;
}
