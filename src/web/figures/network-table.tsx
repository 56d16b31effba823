import type { JSX } from 'preact';
import type { NetworkEstimate } from '../../estimation/estimates.js';
import { NETWORK_STATISTICS, networkFigures } from '../../estimation/statistics/declarations.js';
import { Value } from './value.js';

export const NETWORK_ROWS = networkFigures(true).map((id) => [id, NETWORK_STATISTICS[id].heading] as const);

export function NetworkTable({ network }: { network: NetworkEstimate }): JSX.Element {
  return (
    <table class="network">
      <tbody>
        {NETWORK_ROWS.filter(([field]) => network[field] !== undefined).map(([field, label]) => (
          <tr key={field}>
            <th scope="row">{label}</th>
            <td class="number">
              <Value
                measured={{
                  value: network[field] ?? null,
                  interval: network[`${field}Interval`] ?? null,
                  reliable: network[`${field}Reliable`] ?? false,
                }}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
