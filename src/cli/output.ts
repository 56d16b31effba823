import { lstat, rename, rm, writeFile } from 'node:fs/promises';
import { styleText } from 'node:util';
import { printable } from '../text/printable.js';

/** Whether a person is watching. If either stream is piped, there is no progress bar. */
export function isInteractive(): boolean {
  return Boolean(process.stdout.isTTY && process.stderr.isTTY) && process.env.TERM !== 'dumb';
}

/** Tells the user something on standard error, which leaves standard output to results. */
export function note(message: string): void {
  // A progress bar may stand on the line. It is drawn again below.
  if (isInteractive()) process.stderr.write('\r\x1b[K');
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}

/** A note about something that has just happened, in a command that may run for days. */
export function noteTimed(message: string): void {
  // The Swedish form is ISO 8601's, in local time.
  note(`${new Date().toLocaleString('sv')}  ${message}`);
}

export type Pieces = Iterable<string> | AsyncIterable<string | Uint8Array>;

/** Writes the pieces of a result, and waits until the reader has taken each. */
export async function printAll(pieces: Pieces): Promise<void> {
  for await (const piece of pieces) await new Promise((resolve) => process.stdout.write(piece, resolve));
}

/** Writes a result and a line end. */
export function print(text: string): Promise<void> {
  return printAll([`${text}\n`]);
}

/** JSON on one line. `JSON.stringify` leaves some characters raw that can steer a terminal. */
export function jsonLine(value: unknown): string {
  return `${printable(JSON.stringify(value))}\n`;
}

export function printJson(value: unknown): Promise<void> {
  return printAll([jsonLine(value)]);
}

/** Writes to a file, or to standard output for none or `-`. A failure leaves an earlier file as it was. */
export async function printTo(file: string | undefined, pieces: Pieces): Promise<void> {
  if (file === undefined || file === '-') return printAll(pieces);
  // A pipe, a device or a link must be written to, and not replaced.
  const existing = await lstat(file).catch(() => undefined);
  const draft = existing && !existing.isFile() ? undefined : `${file}.${process.pid}.part`;
  try {
    await writeFile(draft ?? file, pieces, { mode: existing?.mode });
    if (draft) await rename(draft, file);
  } catch (error) {
    if (draft) await rm(draft, { force: true }).catch(() => {});
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    throw new Error(
      ['open', 'write', 'rename'].includes(syscall ?? '')
        ? `Cannot write ${file} (${code}). Choose another file with --output.`
        : `${file} was not written: ${message}`,
    );
  }
}

export function styled(style: 'bold' | 'dim' | 'yellow', text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}
