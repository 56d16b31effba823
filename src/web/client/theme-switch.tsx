import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { remembered } from './remembered.js';

const chosenTheme = remembered('localStorage', 'waddle-theme');

export function ThemeSwitch(): JSX.Element {
  const [theme, setTheme] = useState(chosenTheme.get() ?? 'auto');
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    chosenTheme.set(theme);
  }, [theme]);
  return (
    <select
      class="quiet"
      aria-label="Theme"
      value={theme}
      onChange={(event) => setTheme(event.currentTarget.value)}
    >
      <option value="auto">Auto theme</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  );
}
