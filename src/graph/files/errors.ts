/** A file's content cannot be read. The reader adds the file's name. */
export class FormatError extends Error {
  override readonly name = 'FormatError';
  line: number | undefined;
}

export interface Line {
  readonly text: string;
  readonly line: number;
}

export const UNCLOSED_QUOTE = 'A double quote opens here and is never closed.';
export const SECOND_GRAPH = 'A second graph starts here. Keep one in a file.';

export function fail(message: string, line?: number): never {
  throw Object.assign(new FormatError(message), { line });
}

/** Stops at rows that can be read in two ways. It shows the first of them, and then what settles it. */
export function ask(cause: string, rows: readonly Line[], remedy: string): never {
  const shown = rows.slice(0, 4).map(({ text }) => `  ${cut(text, 100).replace(/[\t\n]/g, '  ')}`);
  fail([cause, ...shown, remedy].join('\n'), rows[0]?.line);
}

/** A piece of the file, cut short and quoted for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(cut(text, 60));
}

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
