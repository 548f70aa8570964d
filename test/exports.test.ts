// What is public is kept for ever. After adding a name, run `npx vitest run test/exports --update`, and see that the
// snapshot has lost no line.
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const ENTRIES = {
  numfuse: 'src/index.ts',
  arrow: 'src/entries/arrow.ts',
  parquet: 'src/entries/parquet.ts',
  cluster: 'src/entries/cluster/index.ts',
};

// The compiler sees what a running program cannot: types, and which members are private or internal.
const program = ts.createProgram(Object.values(ENTRIES), {
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
  types: [],
  strict: true,
});
const checker = program.getTypeChecker();

const isPublic = (declaration) =>
  !declaration.getSourceFile().isDeclarationFile &&
  !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'internal');

const membersOf = (type) =>
  checker
    .getPropertiesOfType(type)
    .filter(({ name, declarations }) => !name.startsWith('#') && declarations?.some(isPublic))
    .map((member) => checker.symbolToString(member));

/** The exports of a module, those of its namespaces, and the members of its classes and interfaces. */
function namesOf(module, values) {
  return checker.getExportsOfModule(module).flatMap((exported) => {
    const { name } = exported;
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (symbol.flags & ts.SymbolFlags.ValueModule)
      return namesOf(symbol, values[name]).map((each) => `${name}.${each}`);
    const members = symbol.flags & ts.SymbolFlags.Type ? membersOf(checker.getDeclaredTypeOfSymbol(symbol)) : [];
    const statics = symbol.flags & ts.SymbolFlags.Class ? membersOf(checker.getTypeOfSymbol(symbol)) : [];
    return [
      name in values ? name : `${name} (type)`,
      ...members.map((member) => `${name}#${member}`),
      ...statics.map((member) => `${name}.${member}`),
    ];
  });
}

test.each(Object.entries(ENTRIES))('the public names of %s', async (entry, file) => {
  const names = namesOf(checker.getSymbolAtLocation(program.getSourceFile(file)), await import(resolve(file)));
  await expect(`${names.sort().join('\n')}\n`).toMatchFileSnapshot(`__snapshots__/exports-${entry}.txt`);
});
