// Takes docs/dashboard.png: a job on the demo source, part of the way through. Run by `npm run screenshot`.
import { fileURLToPath } from 'node:url';
import { startTestService } from '../support/service.js';
import { launchBrowser } from './browser.js';

const PICTURE = fileURLToPath(new URL('../../docs/dashboard.png', import.meta.url));
const WIDTH = 1200;
const PATIENCE_MS = 300_000;

const service = await startTestService();
const browser = await launchBrowser();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 800 }, deviceScaleFactor: 1.5 });
  await page.goto(service.url);
  await page.getByLabel('Name').fill('Demo network');
  await page.getByLabel('Lookups').fill('4000');
  await page.getByText('More options').click();
  await page.getByLabel('Seed', { exact: true }).fill('1');
  await page.keyboard.press('Enter');
  await page.mouse.move(0, 0);
  await page.getByText(/from the first [23],\d+ lookups/).waitFor({ timeout: PATIENCE_MS });
  const chart = await page.getByRole('region', { name: 'Convergence' }).boundingBox();
  if (!chart) throw new Error('The page shows no convergence chart.');
  const clip = { x: 0, y: 0, width: WIDTH, height: chart.y + chart.height + 12 };
  await page.screenshot({ path: PICTURE, fullPage: true, clip });
  console.log(`Wrote ${PICTURE}`);
} finally {
  await browser.close();
  await service.close();
}
