import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The entries and all that they import, set up to emit declarations. */
export function programOf(entries: string[]): ts.Program {
  const config: unknown = ts.readConfigFile('tsconfig.json', (path) => ts.sys.readFile(path)).config;
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve());
  const overrides = { noEmit: false, declaration: true, emitDeclarationOnly: true, stripInternal: true, types: [] };
  return ts.createProgram(entries, { ...options, ...overrides });
}

function compile(entries: string[]): Map<string, string> {
  const files = new Map<string, string>();
  const { diagnostics } = programOf(entries).emit(undefined, (path, text) => files.set(resolve(path), text));
  const problems = diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  if (problems.length > 0) throw new Error(problems.join('\n'));
  return files;
}

const declarationOf = (path: string): string => resolve(path.replace(/\.[jt]s$/, '.d.ts'));

/** The declarations of the entries, and only those others that they lead to, by their path within src/. */
export function declarationsOf(entries: string[]): Map<string, string> {
  const files = compile(entries);
  const declarations = new Map<string, string>();
  const needed = new Set(entries.map(declarationOf));
  for (const path of needed) {
    const text = files.get(path);
    if (text === undefined) throw new Error(`${path} was not emitted`);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith('.')) needed.add(declarationOf(join(dirname(path), fileName)));
    }
    declarations.set(relative('src', path).replaceAll('\\', '/'), text);
  }
  return declarations;
}
