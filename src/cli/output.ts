import { printable } from '../text/printable.js';

/** Tells the user something on standard error, which leaves standard output to results. */
export function note(message: string): void {
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}
