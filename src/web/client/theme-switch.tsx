import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

const STORED_AS = 'waddle-theme';

export function ThemeSwitch(): JSX.Element {
  const [theme, setTheme] = useState(localStorage.getItem(STORED_AS) ?? 'auto');
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    localStorage.setItem(STORED_AS, theme);
  }, [theme]);
  return (
    <select
      class="quiet"
      aria-label="Theme"
      value={theme}
      onChange={(event) => setTheme(event.currentTarget.value)}
    >
      <option value="auto">Auto</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  );
}
