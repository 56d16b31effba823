export interface Remembered {
  get(): string | null;
  set(value: string): void;
}

/** A value in the browser's storage. Where the user has blocked that, it lasts as long as the page. */
export function remembered(storage: 'localStorage' | 'sessionStorage', name: string): Remembered {
  let fallback: string | null = null;
  return {
    get() {
      try {
        return fallback ?? window[storage].getItem(name);
      } catch {
        return null;
      }
    },
    set(value) {
      try {
        window[storage].setItem(name, value);
      } catch {
        fallback = value;
      }
    },
  };
}
