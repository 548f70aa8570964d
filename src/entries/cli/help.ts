/** What --help prints. */
export const HELP = `Usage:
  numfuse info FILE
      Show the shape, the dtype, a preview and column statistics.
  numfuse eval 'FORMULA' name=FILE... [--out FILE] [--explain]
      Compute a formula in NumPy's syntax, such as '(x - x.mean(0)) / x.std(0)'.
      -o, --out FILE  Save the result, in the format that the name ends in
      --format NAME   The format, such as npy or jsonl. For --out -, csv by default
      --explain       Show the plan and its code first
  numfuse worker --redis URL --root DIR [--queue NAME]
      Compute blocks of the files in DIR for a cluster, until stopped.
  numfuse --help | --version

A FILE is .npy, .npz, CSV, TSV, JSON lines, Parquet or Arrow, and text may be
gzipped. - is standard input or output. FILE.npz:NAME is one array of an archive.
Put -- before a formula that starts with a minus, and after all options.

Options for CSV, where the file does not tell:
  --delimiter CHAR|tab    --quotechar CHAR|none    --comment CHAR
  --encoding NAME         --header ROW|true|false  --names A,B
  --escapechar CHAR       --strip true|false
  --skiprows N            --max-rows N             --usecols A,B
  --skip-blank-lines true|false                    --guard true|false
  --max-unpacked-bytes N  The limit for gzipped text, 1 GiB by default
These take one value for all columns, or COLUMN=VALUE as often as needed:
  --decimal .|,           --thousands CHAR|none    --dtype DTYPE
  --dayfirst true|false   --yearfirst true|false   --na-values A,B
  --keep-default-na true|false                     --symbols true|false`;

/** The version in the nearest package.json above this module, wherever it has been built to. */
export function packageVersion(): string {
  const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
  let file = new URL('package.json', import.meta.url);
  while (!existsSync(file) && file.href !== new URL('../package.json', file).href)
    file = new URL('../package.json', file);
  return (JSON.parse(readFileSync(file, 'utf8')) as { version: string }).version;
}
