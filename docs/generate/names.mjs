// docs/numpy-names.md. numpy-names.json has NumPy's public names: `__all__` of each module, and `dir` of each class.
import { readFileSync } from 'node:fs';
import { ABSENT } from './absent.mjs';

const { version, names } = JSON.parse(readFileSync(new URL('numpy-names.json', import.meta.url), 'utf8'));

const listed = (list) => (list.length > 0 ? `\`${list.join(' ')}\`` : 'none');

/** Padded as the formatter would. */
function table(rows) {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)]
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`)
    .join('\n');
}

/** A line for each reason. A name without one is an error, so that the page explains them all. */
function explained(owner, missing) {
  const reasons = Object.entries(ABSENT[owner] ?? {})
    .map(([reason, text]) => [reason, text.split(/\s+/).filter((name) => missing.includes(name))])
    .filter(([, covered]) => covered.length > 0);
  const left = missing.filter((name) => !reasons.some(([, covered]) => covered.includes(name)));
  if (left.length > 0) throw new Error(`say in docs/generate/absent.mjs why ${owner} lacks ${left.join(', ')}`);
  return reasons.map(([reason, covered]) => `\n  - ${reason}: ${listed(covered)}`).join('') || ' none';
}

/** The blocks of the page. */
export function namesPage(api) {
  const areas = Object.entries(names).map(([owner, text]) => {
    const theirs = text.split(' ');
    const ours = api
      .get(owner)
      .filter((item) => item.kind !== 'type')
      .map((item) => item.name);
    return {
      owner,
      missing: theirs.filter((name) => !ours.includes(name)),
      present: theirs.filter((name) => ours.includes(name)),
      added: ours.filter((name) => !theirs.includes(name)).sort(),
    };
  });
  return [
    "# NumPy's names",
    `Which public names of NumPy ${version} numfuse has, and why it lacks the others. Added names are numfuse's own, or ones
that NumPy keeps elsewhere or has dropped. [Coming from NumPy](coming-from-numpy.md) has the differences in meaning.`,
    table([
      ['in', 'present', 'missing', 'added'],
      ...areas.map(({ owner, present, missing, added }) => [
        `\`${owner}\``,
        ...[present, missing, added].map((list) => `${list.length}`),
      ]),
    ]),
    ...areas.flatMap(({ owner, present, missing, added }) => [
      `## ${owner}`,
      `- Missing:${explained(owner, missing)}\n- Present: ${listed(present)}\n- Added: ${listed(added)}`,
    ]),
  ];
}
