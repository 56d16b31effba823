import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Run } from '../service/use-run.js';
import { saveChart } from './save.js';

interface ChartCardProps {
  readonly title: string;
  readonly runs: readonly Run[];
  /** Draws the chart at a width. Without it, `whenEmpty` is shown. */
  readonly draw?: (width: number) => JSX.Element;
  readonly whenEmpty: string;
  readonly note?: string;
  /** Controls, beside the title. */
  readonly children?: ComponentChildren;
}

const SAVED_WIDTH = 960;

/** A chart that fills the page's width, and can be saved. */
export function ChartCard({ title, runs, draw, whenEmpty, note, children }: ChartCardProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    observer.observe(frame.current as Element);
    return () => observer.disconnect();
  }, []);

  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {children}
        <button
          type="button"
          class="small"
          aria-label={`${title} as SVG`}
          disabled={!draw}
          onClick={() => draw && saveChart(draw(SAVED_WIDTH), runs, title.toLowerCase())}
        >
          SVG
        </button>
      </header>
      <div ref={frame} class="frame">
        {draw ? width > 0 && draw(width) : <p class="empty">{whenEmpty}</p>}
      </div>
      {draw && note && <p class="footnote">{note}</p>}
    </section>
  );
}
