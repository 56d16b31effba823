import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { checkEstimates, distrusting } from '../../src/bundle/distrust.js';
import { readBundle, writeBundle } from '../../src/bundle/format.js';
import { pseudonymise } from '../../src/bundle/pseudonymise.js';
import { recomputeBundle } from '../../src/bundle/recompute.js';
import { restore } from '../../src/bundle/restore.js';
import { readCopy } from '../../src/bundle/stored.js';
import { computeEstimates } from '../../src/estimation/compute/compute.js';
import { readRecord } from '../../src/jobs/stored/records.js';
import { restoreCrawl } from '../../src/jobs/stored/restore.js';
import { SAMPLES as STORES } from '../jobs/samples/files.js';
import { openForTest, temporaryDir } from '../support/stores.js';
import { LIMIT, measured, SAMPLES } from './support.js';

const stores = readdirSync(STORES, { recursive: true }).filter((file) =>
  /format-[12].*\.mdb\.gz$/.test(file),
);

test.each(stores)('the jobs that a release stored in %s can be bundled', async (file) => {
  const dataDir = await temporaryDir();
  writeFileSync(join(dataDir, 'waddle.mdb'), gunzipSync(readFileSync(join(STORES, file))));
  const { jobs: store } = await openForTest({ dataDir });
  const ids = await store.list('all', 10);
  expect(ids).not.toEqual([]);
  const path = join(dataDir, 'bundle');
  for (const id of ids) {
    const evidence = (await restoreCrawl(store, await readRecord(store, id))).evidence();
    await readBundle(writeBundle(await readCopy(store, id)), LIMIT, (copy) =>
      distrusting(copy, async (checked) => {
        // An import shows the estimates of the time, so they must pass for estimates today.
        checkEstimates(checked);
        expect(isDeepStrictEqual((await restore(checked)).evidence(), evidence)).toBe(true);
      }),
    );
    if (id !== ids.at(-1) || !file.startsWith('format-1')) continue;
    const { motifs, network } = JSON.parse(JSON.stringify(computeEstimates(evidence)));
    writeFileSync(path, await buffer(writeBundle(await pseudonymise(await readCopy(store, id)))));
    expect((await recomputeBundle(path)).estimates).toMatchObject({ job: id, motifs, network });
  }
});

test('the sample bundles still open, and give the same estimates with ids and without', async () => {
  const [masked, whole] = await Promise.all(
    readdirSync(SAMPLES).map((file) => recomputeBundle(join(SAMPLES, file))),
  );
  expect([masked.job.pseudonymised, whole.job.progress.lookups]).toEqual([true, 100]);
  expect(whole.estimates.motifs[0].concentration).toBeGreaterThan(0.5);
  expect(measured(masked.estimates)).toEqual(measured(whole.estimates));
});
