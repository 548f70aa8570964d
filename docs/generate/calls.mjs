// How a function is called, as in `a, axis?, { keepdims }`.
import ts from 'typescript';

const alternatives = (type) => (type.isUnion() ? type.types : [type]);

/** The keys of an object of keywords; none for any other type. Unless it is named `options`, one must be optional. */
function keywordsOf(checker, type, name) {
  const isKeywords = (each) =>
    each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
    !checker.isArrayLikeType(each) &&
    (name === 'options' || each.getProperties().some((key) => key.flags & ts.SymbolFlags.Optional)) &&
    !each.symbol?.valueDeclaration;
  return alternatives(checker.getBaseConstraintOfType(type) ?? type)
    .filter(isKeywords)
    .flatMap((each) => each.getProperties().map((key) => key.name));
}

/** What `signature` declares, for the first one that `node` names in a type or calls with `rest`. */
function declaredIn(checker, node, rest) {
  const passesRest = ts.isCallExpression(node) && node.arguments[1]?.getText() === rest;
  const name = ts.isTypeQueryNode(node) ? node.exprName : passesRest ? node.expression : undefined;
  const type = name && checker.getTypeAtLocation(name);
  if (type?.symbol?.name !== 'Signature') return node.forEachChild((child) => declaredIn(checker, child, rest));
  const [options, positional] = checker.getTypeArguments(type);
  return {
    positional: checker.getTypeArguments(positional).map((key) => `${key.value}?`),
    keywords: options.getProperties().map((key) => key.name),
  };
}

/** A rest parameter whose type lists tuples: the longest names the positions. */
function spread(checker, name, type) {
  const tuples = alternatives(type).filter((each) => checker.isTupleType(each));
  const elements = tuples.map((tuple) =>
    checker.getTypeArguments(tuple).map((element, at) => ({
      label: tuple.target.labeledElementDeclarations?.[at]?.name.getText(),
      isRest: tuple.target.elementFlags[at] & ts.ElementFlags.Variable,
      isRequired: at > tuple.target.fixedLength || tuples.every((each) => at < each.target.minLength),
      keywords: keywordsOf(checker, element),
    })),
  );
  const [longest = []] = elements
    .map((list) => list.filter((each) => each.keywords.length === 0))
    .sort((a, b) => b.length - a.length);
  const isNamed = tuples.length === alternatives(type).length && longest.every((each) => each.label);
  const shown = ({ label, isRest, isRequired }) => (isRest ? `...${label}` : isRequired ? label : `${label}?`);
  return {
    positional: isNamed ? longest.map(shown) : [`...${name}`],
    keywords: elements.flat().flatMap((each) => each.keywords),
  };
}

function formOf(checker, signature, implementation) {
  const parts = signature.parameters.map((parameter, at) => {
    const [node, type] = [parameter.valueDeclaration, checker.getTypeOfSymbol(parameter)];
    const name = node && ts.isIdentifier(node.name) ? parameter.name : 'options';
    if (node?.dotDotDotToken)
      return (
        declaredIn(checker, node, name) ??
        (at + 1 >= implementation?.parameters.length ? declaredIn(checker, implementation.body, name) : undefined) ??
        spread(checker, name, type)
      );
    const isLast = at === signature.parameters.length - 1;
    const keywords = name === 'options' && isLast ? keywordsOf(checker, type, name) : [];
    const isOptional = node?.questionToken || node?.initializer;
    return { positional: keywords.length > 0 ? [] : [isOptional ? `${name}?` : name], keywords };
  });
  // An overload may spell out arguments that the declared signature has too.
  const positional = new Map(parts.flatMap((part) => part.positional).map((name) => [name.replace('?', ''), name]));
  const keywords = new Set(parts.flatMap((part) => part.keywords).filter((name) => !positional.has(name)));
  return { positional: [...positional.values()], keywords: [...keywords] };
}

/** The argument lists of `signatures`, without those that only narrow the types of another. */
export function callForms(checker, symbol, signatures) {
  const implementation = symbol.declarations.find((each) => each.body);
  const names = ({ positional, keywords }) => [...positional, ...keywords].map((name) => name.replace('?', ''));
  const forms = signatures
    .map((signature) => formOf(checker, signature, implementation))
    .sort((a, b) => names(b).length - names(a).length || b.positional.length - a.positional.length);
  const covers = (wider, form) =>
    names(form).every((name) => names(wider).includes(name)) &&
    wider.positional.every((name) => /[.?]/.test(name) || form.positional.includes(name));
  return forms
    .filter((form, at) => !forms.slice(0, at).some((wider) => covers(wider, form)))
    .map(({ positional, keywords }) =>
      [...positional, ...(keywords.length > 0 ? [`{ ${keywords.join(', ')} }`] : [])].join(', '),
    );
}
