// The last step of `npm run build`: writes the dashboard's files beside the compiled service.
import { mkdir, writeFile } from 'node:fs/promises';
import { BUILT_ASSETS } from './assets.js';
import { bundleClient } from './bundle.js';

await mkdir(BUILT_ASSETS, { recursive: true });
for (const [name, contents] of await bundleClient()) await writeFile(new URL(name, BUILT_ASSETS), contents);
