// The public names and their doc comments. The compiler is asked about declarations only; it checks no file.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { callForms } from './calls.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ENTRIES = {
  np: 'src/index.ts',
  'numfuse/arrow': 'src/entries/arrow.ts',
  'numfuse/parquet': 'src/entries/parquet.ts',
  'numfuse/cluster': 'src/entries/cluster/index.ts',
};
/** The interfaces whose members are listed as those of a class are, and their titles. */
const INTERFACES = new Map([
  ['BinaryUfunc', 'ufunc'],
  ['Poly1d', 'np.poly1d'],
  ['PolynomialSeries', 'np.polynomial: a series'],
  ['SeriesClass', 'np.polynomial: a class'],
  ['Cluster', 'numfuse/cluster: Cluster'],
  ['ClusterWorker', 'numfuse/cluster: ClusterWorker'],
]);
/** The class that has the functions of every family of polynomials, without their prefixes. */
const FAMILY = { path: 'src/polynomial/family.ts', name: 'OrthogonalFamily', title: 'np.polynomial: a family' };
const OPTIONS = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.esnext.d.ts'], types: [] };

/**
 * A map from each entry, namespace and class, such as `np.linalg`, to its items. An item has a `name`, a `comment`, the
 * `source` symbol and its `path`, its call `forms`, and a `kind`: 'class', 'namespace', 'type' or 'value'.
 */
export function readApi() {
  const program = ts.createProgram(
    Object.values(ENTRIES).map((path) => ROOT + path),
    OPTIONS,
  );
  const checker = program.getTypeChecker();
  const api = new Map();

  function isPublic(symbol) {
    const [declaration] = symbol.declarations ?? [];
    return (
      declaration &&
      !program.isSourceFileDefaultLibrary(declaration.getSourceFile()) &&
      !/^(#|__)/.test(symbol.name) &&
      !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
      !symbol.getJsDocTags().some((tag) => tag.name === 'internal')
    );
  }

  function itemOf(owner, name, symbol) {
    const item = {
      name,
      source: symbol,
      comment: ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' '),
      path: relative(ROOT, symbol.declarations[0].getSourceFile().fileName).replaceAll('\\', '/'),
      forms: [],
    };
    if (symbol.flags & ts.SymbolFlags.ValueModule) {
      readModule(`${owner}.${name}`, symbol);
      return { ...item, kind: 'namespace' };
    }
    if (!(symbol.flags & ts.SymbolFlags.Value)) return { ...item, kind: 'type' };
    const type = checker.getTypeOfSymbol(symbol);
    const [construct] = type.getConstructSignatures();
    if (!construct || !(symbol.flags & ts.SymbolFlags.Type))
      return { ...item, kind: 'value', forms: callForms(checker, symbol, type.getCallSignatures()) };
    readMembers(`${owner}.${name}`, construct.getReturnType());
    const isInternal = construct.getJsDocTags().some((tag) => tag.name === 'internal');
    return { ...item, kind: 'class', forms: isInternal ? [] : callForms(checker, symbol, [construct]) };
  }

  function readMembers(owner, type) {
    const members = type.getProperties().filter(isPublic);
    api.set(
      owner,
      members.map((member) => itemOf(owner, member.name, member)),
    );
  }

  function readModule(owner, module) {
    const items = [];
    api.set(owner, items);
    for (const each of checker.getExportsOfModule(module)) {
      const symbol = each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
      const item = itemOf(owner, each.name, symbol);
      items.push(each.declarations.some(ts.isTypeOnlyExportDeclaration) ? { ...item, kind: 'type' } : item);
      const title = INTERFACES.get(each.name);
      if (title) readMembers(title, checker.getDeclaredTypeOfSymbol(symbol));
    }
  }

  for (const [name, path] of Object.entries(ENTRIES))
    readModule(name, checker.getSymbolAtLocation(program.getSourceFile(ROOT + path)));
  const families = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(ROOT + FAMILY.path)));
  readMembers(FAMILY.title, checker.getDeclaredTypeOfSymbol(families.find(({ name }) => name === FAMILY.name)));
  return api;
}
