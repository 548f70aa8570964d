// What the type checker tells users: one program, made of the snippets below and src/index.ts.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const TYPES = [
  ["np.zeros([3], 'f4').toTypedArray()", 'Float32Array'],
  ['np.ones(3, { dtype: np.int64 }).toTypedArray()', 'BigInt64Array'],
  ['np.array(Int16Array.of(1))', "np.NDArray<'int16'>"],
  ['np.array([[true]])', "np.NDArray<'bool'>"],
  ['x.gt(0)', "np.NDArray<'bool'>"],
  ['np.less(x, x)', "np.NDArray<'bool'>"],
  ['x.sum().item()', 'number'],
  ['x.gt(0).any().item()', 'boolean'],
  ['x.gt(0).sum().item({ bigint: true })', 'bigint'],
  ["x.astype('f4').mul(2.5).at('1:').T.mean(0)", "np.NDArray<'float32'>"],
  ["x.astype('>u2').sum()", "np.NDArray<'uint64'>"],
  ['np.sqrt(x)', "np.NDArray<'float64'>"],
  ['np.concatenate([x, x])', "np.NDArray<'float64'>"],
  ['x.argmax()', "np.NDArray<'int64'>"],
  ["np.zeros([3], 'c8').item()", '{ re: number; im: number }'],
  ["np.real(np.zeros([3], 'c8'))", "np.NDArray<'float32'>"],
  ["np.zeros([3], 'M8[D]').item()", 'Date | null'],
  ["np.sort(np.array(['a'])).item()", 'string'],
  ["table.field('id')", "np.NDArray<'uint64'>"],
  ["table.at('1:').field('price').sum()", "np.NDArray<'float32'>"],
  ['table.item(0).tag', 'string'],
  ['table.item(0).price', 'number'],
  ['[...table.rows()][0].id', 'number'],
  ['[...table.rows({ bigint: true })][0].id', 'bigint'],
  ["np.from_columns({ flag: [true] }).field('flag')", "np.NDArray<'bool'>"],
];
const MISTAKES = [
  'np.sum(x, { keepdim: true })',
  'x.mean(0, { keepdim: true })',
  "np.zeros([3], { dtpye: 'f4' })",
  'np.add(x, x, { output: x })',
  "x.ravel('Z')",
  'np.add(x)',
  "table.field('prize')",
  "table.field(['id', 'prize'])",
  'table.item(0).prize',
  'for (const row of table.rows()) row.prize = 1',
  "for (const row of table.rows()) row.price = 'high'",
];
const PRELUDE = [
  "import * as np from '../../src/index.js';",
  'type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;',
  'const x = np.zeros([3]);',
  "const table = np.zeros([3], [['id', 'u8'], ['price', 'f4'], ['tag', 'U4']]);",
];
const lines = [
  ...PRELUDE,
  ...TYPES.map(([code, type]) => `{ const value = ${code}; true satisfies Same<typeof value, ${type}>; }`),
  ...MISTAKES.map((code) => `${code};`),
];

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url)).replaceAll('\\', '/');
const snippets = pathOf('snippets.ts');
const { config } = ts.readConfigFile(pathOf('../../tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, pathOf('../..'));
const host = ts.createCompilerHost(options);
host.readFile = (path) => (path === snippets ? lines.join('\n') : ts.sys.readFile(path));
const program = ts.createProgram([snippets], options, host);
const checker = program.getTypeChecker();
const file = program.getSourceFile(snippets) as ts.SourceFile;
const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
const errorsOn = (line: number): string[] =>
  diagnostics
    .filter(({ start = 0 }) => file.getLineAndCharacterOfPosition(start).line === line)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));

const index = program.getSourceFile(pathOf('../../src/index.ts')) as ts.SourceFile;
/** What a module exports, with each namespace, such as `np.linalg`, replaced by its members. */
const exportsOf = (module: ts.Symbol): ts.Symbol[] =>
  checker
    .getExportsOfModule(module)
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .flatMap((symbol) => (symbol.declarations?.some(ts.isSourceFile) ? exportsOf(symbol) : symbol));
const exported = exportsOf(checker.getSymbolAtLocation(index) as ts.Symbol);
const isPublic = (node: ts.Declaration): boolean =>
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
const members = checker
  .getDeclaredTypeOfSymbol(exported.find(({ name }) => name === 'NDArray') as ts.Symbol)
  .getProperties()
  .filter(({ name, declarations }) => !name.startsWith('#') && declarations?.every(isPublic));

it('compiles the prelude of the snippets, and finds the API', () => {
  expect(PRELUDE.flatMap((_, line) => errorsOn(line))).toEqual([]);
  expect([...exported, ...members].map(({ name }) => name)).toEqual(expect.arrayContaining(['zeros', 'shape', 'at']));
});

for (const [at, [code, type]] of TYPES.entries()) {
  it(`types ${code} as ${type}`, () => expect(errorsOn(PRELUDE.length + at)).toEqual([]));
}

for (const [at, code] of MISTAKES.entries()) {
  it(`does not compile ${code}`, () => expect(errorsOn(PRELUDE.length + TYPES.length + at)).not.toEqual([]));
}

it('has no public declaration that uses any, written or inferred', () => {
  const writesAny = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.AnyKeyword || (!ts.isBlock(node) && Boolean(ts.forEachChild(node, writesAny)));
  const infersAny = (symbol: ts.Symbol): boolean => {
    if (!(symbol.flags & ts.SymbolFlags.Value)) return false;
    const type = checker.getTypeOfSymbol(symbol);
    return [type, ...type.getCallSignatures().map((call) => call.getReturnType())].some(
      ({ flags }) => flags & ts.TypeFlags.Any,
    );
  };
  const loose = [...exported, ...members].filter((symbol) => symbol.declarations?.some(writesAny) || infersAny(symbol));
  expect(loose.map(({ name }) => name)).toEqual([]);
});

it.each([
  ['export', exported],
  ['public member of NDArray', members],
])('documents every %s', (_, symbols) => {
  const bare = symbols.filter((symbol) => symbol.getDocumentationComment(checker).length === 0);
  expect(bare.map(({ name }) => name)).toEqual([]);
});
