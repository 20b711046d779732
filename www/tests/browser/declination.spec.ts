/** The real O1–O3 sky that needs no download. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type Visit } from '../support/fixtures';
import { readJson, SHARED, skyhum } from '../support/programs';
import { digestOf, QUICK_DATA_VIEW, simulatedFolder } from '../support/samples';

const sky = ({ page }: Visit) => page.getByRole('region', { name: 'The sky by declination' });
const firstFigure = ({ page }: Visit) => page.locator('canvas[aria-label]').first();
const native = (...args: string[]) =>
  skyhum(test.info().outputPath('native'), 'isotropic', '--by-declination', ...args);

async function expectSameTable(visit: Visit, folder: string) {
  const cells = (path: string) => readFileSync(path, 'utf8').trim().split(/[,\n]/);
  const [ours, theirs] = [await visit.saved('Save this sky as CSV'), join(folder, 'declination.csv')].map(
    cells,
  );
  const isSame = (cell: string, at: number) =>
    cell === theirs[at] || Math.abs(Number(cell) / Number(theirs[at]) - 1) < 1e-6;
  expect([ours.length, ours.filter((cell, at) => !isSame(cell, at))]).toEqual([theirs.length, []]);
}

test('the Data view opens on the sky by declination and the limits, until there are data to map', async ({
  visit,
  page,
}) => {
  await visit.open();
  await visit.press('Data');
  await expect(visit.figure('SNR by declination')).toBeInViewport();
  await expect(sky(visit)).toContainText(
    /Real data.*no declination stands out.*cannot see where along a stripe/,
  );
  await expectSameTable(visit, native());
  // The log-uniform limits of arXiv:2101.12130 and arXiv:2508.20721.
  await expect(page.getByRole('region', { name: 'Published limits' }).locator('tbody tr')).toHaveText([
    /^O1–O35.8×10⁻⁹3.4×10⁻⁹/,
    /^O1–O4a2.8×10⁻⁹2.0×10⁻⁹/,
  ]);

  await visit.press('Go to the full maps');
  await expect(visit.button('Download O3_H1L1')).toBeInViewport();
  await visit.drop([digestOf(simulatedFolder())]);
  await expect(firstFigure(visit)).toHaveAttribute('aria-label', /^Radiometer SNR/);
  await expect(firstFigure(visit)).toBeInViewport();
});

test('a link of the command line opens on its sky, and a link to maps on the maps', async ({
  visit,
  stranger,
}) => {
  const { link } = readJson(native('--built-in', 'O3-HV', '--alpha', '3'), 'summary.json');
  await visit.open(new URL(link, visit.host.url).hash);
  await expect(firstFigure(visit)).toHaveAttribute('aria-label', /^SNR by declination, α = 3.*Hanford–Virgo/);
  await visit.choose('Spectrum of the source', 'α = 2/3');
  await stranger.open(visit.page.url());
  await expect(firstFigure(stranger)).toHaveAttribute('aria-label', /^SNR by declination, α = 2\/3.*Virgo/);

  await visit.open(QUICK_DATA_VIEW);
  await expect(firstFigure(visit)).toHaveAttribute('aria-label', /^Radiometer SNR/);
});

test('a dropped spectrum is measured by declination if it is one pair’s', async ({ visit }) => {
  test.skip(!SHARED, 'needs SKYHUM_SHARED');
  const [ofPair, combined] = ['C_O3_LV.dat', 'C_O1_O2_O3.dat'].map((name) =>
    join(SHARED, 'data/isotropic', name),
  );
  await visit.open(QUICK_DATA_VIEW);
  await visit.drop([ofPair]);
  await expect(sky(visit)).toContainText(/From files.*C_O3_LV.dat/);
  await expectSameTable(visit, native(ofPair));
  await visit.drop([combined]);
  await expect(sky(visit).locator('canvas')).toHaveCount(0);
  await expect(sky(visit)).toContainText('one pair');
});
