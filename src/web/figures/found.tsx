import type { JSX } from 'preact';
import { printable } from '../../text/printable.js';

/** The sentences that a page or a report opens with. */
export function Found({ paragraphs }: { paragraphs: readonly string[] }): JSX.Element {
  return (
    <section class="found" aria-label="What was found">
      {paragraphs.map((paragraph) => (
        <p key={paragraph}>{printable(paragraph)}</p>
      ))}
    </section>
  );
}
