import { readFileSync } from 'node:fs';
import { expect, test } from '../support/fixtures';

test('Beam plays the day, narrows the fringes, and shows point spreads and modes', async ({
  visit,
  page,
}) => {
  // How often the overlap changes sign along a row of the picture.
  const fringes = () =>
    visit.figure('Overlap').evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d').getImageData(0, canvas.width / 7, canvas.width, 1);
      const signs = [...Array(canvas.width).keys()]
        .map((x) => data[4 * x] - data[4 * x + 2])
        .filter((tint) => Math.abs(tint) > 5);
      return signs.filter((tint, x) => x > 0 && tint * signs[x - 1] < 0).length;
    });
  await visit.open();
  await visit.press('Beam');
  const wide = await fringes();
  await page.getByRole('slider', { name: 'Frequency' }).fill('400');
  await visit.ready();
  expect(await fringes()).toBeGreaterThan(2 * wide);

  await visit.button('Play').click();
  await expect(visit.figure('The Earth')).toHaveAttribute('aria-label', /at (7|8|9|1\d)\.\d hours/);
  await visit.press('Pause');

  await visit.drag('Point spread in the clean', [0.7, 0.5]);
  const pointed = (await page.getByRole('region', { name: 'Point spread in the clean' }).innerText()).match(
    /pixel (\d+)/,
  )[1];
  expect(await visit.peakOf('Point spread in the clean')).toBe(Number(pointed));

  await visit.press('Previous mode');
  await expect(page.getByRole('region', { name: 'Mode 768' })).toContainText('dropped');
  await visit.press('Next mode');
  await expect(page.getByRole('region', { name: 'Mode 1' })).toContainText(
    '1.00 of the largest, so it is kept',
  );
});

test('Spectrum recovers a uniform sky in each band, and a click shows a band’s map', async ({
  visit,
  page,
}) => {
  await visit.open();
  await visit.select('Sky', 'Uniform');
  await visit.choose('Resolution (nside)', '4');
  await visit.press('Spectrum');
  await visit.choose('Bands', '5');
  const { maps } = await visit.summary();
  expect(maps).toHaveLength(5);
  for (const { omega, injected } of maps)
    expect(Math.abs(omega.estimate - injected.omega)).toBeLessThan(4 * omega.sigma);

  await visit.drag('Energy density in 5', [0.9, 0.3]);
  await expect(page.locator('[data-fact=band]')).toContainText('–1726 Hz');
  expect(await visit.summaryOf('Clean map')).toContain('–1726 Hz');
  expect(await visit.summaryOf('Angular power')).toMatch(/At multipole 0 it is \d/);
  expect(readFileSync(await visit.saved('Export Cℓ CSV'), 'utf8')).toMatch(/^map,l,c_l/);

  await visit.choose('Source', 'Data');
  await expect(page.locator('.caption')).toContainText(/Real data.*GW150914/);
  await expect(page.locator('[data-fact=band]')).toContainText('–300 Hz');
});
