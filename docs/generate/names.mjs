// docs/numpy-names.md. numpy-names.json has NumPy's public names: `__all__` of each module, and `dir` of each class.
import { readFileSync } from 'node:fs';

const { version, names } = JSON.parse(readFileSync(new URL('numpy-names.json', import.meta.url), 'utf8'));

const listed = (list) => (list.length > 0 ? `\`${list.join(' ')}\`` : 'none');

/** Padded as the formatter would. */
function table(rows) {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)]
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`)
    .join('\n');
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
    `Which public names of NumPy ${version} numfuse has. Added names are numfuse's own, or ones that NumPy keeps elsewhere or
has dropped. [Coming from NumPy](coming-from-numpy.md) has the differences in meaning.`,
    table([
      ['in', 'present', 'missing', 'added'],
      ...areas.map(({ owner, present, missing, added }) => [
        `\`${owner}\``,
        ...[present, missing, added].map((list) => `${list.length}`),
      ]),
    ]),
    ...areas.flatMap(({ owner, present, missing, added }) => [
      `## ${owner}`,
      `- Missing: ${listed(missing)}\n- Present: ${listed(present)}\n- Added: ${listed(added)}`,
    ]),
  ];
}
