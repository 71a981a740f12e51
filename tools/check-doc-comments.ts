// Fails if an editor would show no doc comment for an export, or for an option or member that an export leads to.
import { relative } from 'node:path';
import ts from 'typescript';
import { programOf } from './declarations.js';
import { ENTRIES } from './entries.js';

const program = programOf(Object.values(ENTRIES));
const checker = program.getTypeChecker();
const seen = new Set<ts.Type>();
const missing = new Set<string>();

const pathOf = (node: ts.Node): string => relative('.', node.getSourceFile().fileName);
const isOurs = (node: ts.Node): boolean => pathOf(node).startsWith('src');

function isHidden(declaration: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(declaration);
  return (
    (name !== undefined && ts.isPrivateIdentifier(name)) ||
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 ||
    ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'internal')
  );
}

function expectComment(name: string, declaration: ts.Node, documented: ts.Symbol | ts.Signature): void {
  if (documented.getDocumentationComment(checker).length > 0) return;
  const { line } = declaration.getSourceFile().getLineAndCharacterOfPosition(declaration.getStart());
  missing.add(`${pathOf(declaration)}:${line + 1} ${name}`);
}

function visitSymbol(symbol: ts.Symbol): void {
  const declaration = symbol.declarations?.find(isOurs);
  if (!declaration || isHidden(declaration)) return;
  expectComment(symbol.name, declaration, symbol);
  if (symbol.flags & ts.SymbolFlags.Type) visitType(checker.getDeclaredTypeOfSymbol(symbol));
  if (symbol.flags & ts.SymbolFlags.Value) visitType(checker.getTypeOfSymbol(symbol));
}

const isObject = (type: ts.Type): type is ts.ObjectType => (type.flags & ts.TypeFlags.Object) !== 0;
const isReference = (type: ts.Type): type is ts.TypeReference =>
  isObject(type) && (type.objectFlags & ts.ObjectFlags.Reference) !== 0;

function visitType(type: ts.Type): void {
  if (seen.has(type)) return;
  seen.add(type);
  if (type.isUnionOrIntersection()) return type.types.forEach(visitType);
  type.aliasTypeArguments?.forEach(visitType);
  if (isReference(type)) checker.getTypeArguments(type).forEach(visitType);
  type.getProperties().forEach(visitSymbol);
  for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
    const { declaration } = signature;
    if (!declaration || !isOurs(declaration)) continue;
    // An editor shows each overload's own comment.
    if (ts.isFunctionDeclaration(declaration)) expectComment(declaration.name?.text ?? '', declaration, signature);
    for (const parameter of signature.parameters) visitType(checker.getTypeOfSymbol(parameter));
    visitType(signature.getReturnType());
  }
}

for (const entry of Object.values(ENTRIES)) {
  const file = program.getSourceFile(entry);
  const module = file && checker.getSymbolAtLocation(file);
  if (!module) throw new Error(`${entry} is no module`);
  for (const symbol of checker.getExportsOfModule(module)) {
    visitSymbol(symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  }
}
if (missing.size > 0) {
  const places = [...missing].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  console.error(`These are public and have no doc comment:\n${places.join('\n')}`);
  process.exitCode = 1;
}
