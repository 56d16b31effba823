import type { LimitStore } from '../source.js';

/** A `LimitStore` that lasts as long as the process. */
export function memoryLimitStore(): LimitStore {
  const values: Record<string, number> = {};
  return {
    read: async () => ({ ...values }),
    raise: async (name, value) => {
      values[name] = Math.max(values[name] ?? value, value);
    },
  };
}
