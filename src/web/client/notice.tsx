import type { ComponentChildren, JSX } from 'preact';

interface NoticeProps {
  readonly tone: 'warning' | 'error';
  readonly children: ComponentChildren;
}

export function Notice({ tone, children }: NoticeProps): JSX.Element {
  return (
    <p class={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      {children}
    </p>
  );
}
