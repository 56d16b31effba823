import type { LimitStore } from '../../sources/source.js';
import type { Environment } from './environment.js';

export function embeddedLimitStore(environment: Environment, source: string): LimitStore {
  const limits = environment.table<Record<string, number>>('limits', 'json');
  return {
    read: () => environment.read(() => limits.get(source) ?? {}),
    raise: (name, value) =>
      environment.write(
        () => {
          const values = limits.get(source) ?? {};
          limits.put(source, { ...values, [name]: Math.max(values[name] ?? value, value) });
        },
        { isUrgent: true },
      ),
  };
}
