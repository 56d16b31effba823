import type { ComponentChildren, JSX } from 'preact';

/** The width of the text on A4 and on Letter paper, in pixels. It is also in report.css. */
export const FIGURE_WIDTH = 680;

interface FigureProps<Item> {
  readonly items: readonly Item[];
  readonly perPart: number;
  readonly draw: (items: readonly Item[]) => JSX.Element;
  /** The caption. */
  readonly children: ComponentChildren;
}

/** A figure drawn in low parts, between which a page may end. A tall one would leave half a page blank before it. */
export function FigureInParts<Item>({ items, perPart, draw, children }: FigureProps<Item>): JSX.Element {
  const parts = Array.from({ length: Math.ceil(items.length / perPart) }, (_, part) =>
    items.slice(part * perPart, (part + 1) * perPart),
  );
  return (
    <figure>
      {parts.map(draw)}
      <figcaption>{children}</figcaption>
    </figure>
  );
}
