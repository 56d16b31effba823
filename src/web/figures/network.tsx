import type { JSX } from 'preact';
import type { NetworkEstimate } from '../../estimation/estimates.js';
import { NETWORK_STATISTICS, networkFigures } from '../../estimation/statistics/declarations.js';
import { figureOf } from '../../estimation/statistics/figure.js';
import { doubtNote, Estimate } from './value.js';

export function NetworkTable({ network }: { network: NetworkEstimate }): JSX.Element {
  const ids = networkFigures(true).filter((id) => network[id] !== undefined);
  const note = doubtNote(ids.map((id) => figureOf(network, id)));
  return (
    <>
      <table class="network">
        <tbody>
          {ids.map((id) => (
            <tr key={id}>
              <th scope="row" title={NETWORK_STATISTICS[id].description}>
                {NETWORK_STATISTICS[id].heading}
              </th>
              <td class="number">
                <Estimate figure={figureOf(network, id)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {note && <p class="footnote">{note}</p>}
    </>
  );
}
