// docs/reference.md: a line for each public name.

/** The sections of the top level, and the source files whose names each holds. The first that matches counts. */
const AREAS = {
  'Making arrays': /creation\//,
  'Shapes and rearranging': /shape\/|manipulation\//,
  Indexing: /indexing\/|functional|bits/,
  'Elementwise and other mathematics': /ufuncs\/|routines\/math\//,
  'Reductions and statistics': /reductions\/|statistics\//,
  'Groups, joins and windows': /analytics\//,
  'Sorting and sets': /sorting\//,
  'Products and fits': /products\/|matmul|linalg\//,
  Polynomials: /polynomial\//,
  'Window functions': /fft\//,
  Comparing: /logic|testing\//,
  Dtypes: /types\/|routines\/types/,
  'Records, dates and complex numbers': /records\/|datetime|business-days|complex|bytes/,
  Files: /io\//,
  'Formulas and compiling': /formulas\//,
  'Running and printing': /execution\/|array\/|formats/,
};
/** Names that are filed apart from the others of their source file. */
const MOVED = {
  'Making arrays': 'asarray_chkfinite',
  Indexing: 'mask_indices',
  'Elementwise and other mathematics': 'i0 real_if_close',
  'Sorting and sets': 'sort_complex',
  Polynomials: 'polyder polyfit polyint polyval',
};
const OTHER = 'Constants and the rest';

/** What a section says before its names. */
const NOTES = {
  'np.char': 'It has the functions of `np.strings`. These are added, or differ.',
  'np.poly1d': 'What `np.poly1d` gives. Call it for its values. Coefficients go from the highest degree down.',
  'np.polynomial: a class': 'On `Polynomial`, `Chebyshev` and the other classes, which work with or without `new`.',
  'np.polynomial: a family': `Each family has these under its prefix, as in \`np.polynomial.chebyshev.chebval\`: \`poly\`, \`cheb\`, \`leg\`, \`lag\`, \`herm\` or
\`herme\`. It also has the constants \`domain\`, \`zero\`, \`one\` and \`x\`. Coefficients go from the lowest degree up. All but \`poly\`
have \`gauss\`, \`weight\` and conversions such as \`leg2poly\` and \`poly2leg\`. There are also \`polyvalfromroots\`, \`chebpts1\`,
\`chebpts2\` and \`chebinterpolate\`.`,
  'np.polynomial: a series': 'What those classes make. Call it for its values.',
};

const INTRODUCTION = `Every public name, with its doc comment. In \`f(a, axis?, { keepdims })\`, \`a\` is required, \`axis\` is optional, and
\`keepdims\` is a keyword. Keywords go in a last object, where optional arguments may go too, as in NumPy. Your editor
shows the types, and [Coming from NumPy](coming-from-numpy.md) has the rules that all functions share.`;

const code = (text) => `\`${text}\``;
const byName = (a, b) => a.name.localeCompare(b.name, 'en');
const link = (title) =>
  `[${title}](#${title
    .toLowerCase()
    .replace(/[^\w ]/g, '')
    .replaceAll(' ', '-')})`;

/** Names of the same thing share a line. */
function lines(items, shorten) {
  const values = items.filter((item) => item.kind === 'value' || item.kind === 'class').sort(byName);
  const namesOf = ({ source }) => values.filter((item) => item.source === source);
  const isMain = (item) => item === (namesOf(item).find(({ name }) => name === item.source.name) ?? namesOf(item)[0]);
  return values.filter(isMain).map((main) => {
    const prefix = main.kind === 'class' ? 'new ' : '';
    const calls = main.forms.map((form) => code(`${prefix}${main.name}(${shorten(form)})`));
    const aliases = namesOf(main)
      .filter((item) => item !== main)
      .map((item) => code(item.name));
    return `- ${calls.join(', ') || code(main.name)}${aliases.length > 0 ? ` (also ${aliases.join(', ')})` : ''}${main.comment && `: ${main.comment}`}`;
  });
}

function section(title, items, shorten) {
  const types = items.filter((item) => item.kind === 'type').sort(byName);
  const listed = types.length > 0 && `Types: ${types.map((item) => code(item.name)).join(' ')}`;
  return [`## ${title}`, NOTES[title], lines(items, shorten).join('\n'), listed].filter(Boolean);
}

/** The blocks of the page. */
export function referencePage(api) {
  const areaOf = ({ name, path }) =>
    Object.keys(MOVED).find((title) => MOVED[title].split(' ').includes(name)) ??
    Object.keys(AREAS).find((title) => AREAS[title].test(path)) ??
    OTHER;
  const isRepeated = (owner, item) =>
    owner === 'np.char' && api.get('np.strings').some(({ source }) => source === item.source);
  const sections = [
    ...[...Object.keys(AREAS), OTHER].map((title) => [title, api.get('np').filter((item) => areaOf(item) === title)]),
    ...[...api]
      .filter(([owner]) => owner !== 'np')
      .map(([owner, items]) => [owner, items.filter((item) => !isRepeated(owner, item))])
      .sort(([a], [b]) => rank(a).localeCompare(rank(b), 'en')),
  ].filter(([, items]) => items.length > 0);
  const [add] = api.get('np').find((item) => item.name === 'add').forms;
  const shared = add.slice(add.indexOf('out?'));
  const keys = (text) => String(text.match(/\w+/g).sort());
  const shorten = (form) =>
    form.replace(shared, '…').replace(/{.*}/, (keywords) => (keys(keywords) === keys(shared) ? '{ … }' : keywords));
  return [
    '# API reference',
    INTRODUCTION,
    `A \`…\` stands for the optional arguments of a ufunc: ${code(shared)}. In \`{ … }\` all are keywords.`,
    sections.map(([title]) => link(title)).join(' ·\n'),
    ...sections.flatMap(([title, items]) => section(title, items, shorten)),
  ];
}

/** The array class comes first, and the other entries last. */
function rank(owner) {
  return `${owner === 'np.NDArray' ? 0 : owner === 'ufunc' ? 1 : owner.startsWith('np.') ? 2 : 3}${owner}`;
}
