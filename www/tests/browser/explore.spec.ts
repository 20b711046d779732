import { readFileSync } from 'node:fs';
import { expect, test } from '../support/fixtures';
import { python } from '../support/programs';
import { linkTo } from '../support/samples';

test('Explore opens on a finished simulation in plain dress, and loads no reader', async ({
  visit,
  page,
  host,
}) => {
  await visit.open('');
  await visit.press('Explore');
  expect(await page.locator('main').innerText()).not.toMatch(/strain⁻²|nside|Seed|Eigenvalues/);
  await expect(page.locator('.caption')).toContainText(
    /Simulated.*Galactic plane.*Hanford, Livingston and Virgo/,
  );
  for (const title of ['True sky', 'Dirty map', 'Clean map'])
    expect(await visit.summaryOf(title)).toContain('highest');
  await expect(page.getByRole('region', { name: 'Numbers' })).toContainText('p < 0.0005');
  expect(host.sent.filter(({ file }) => file.includes('full'))).toEqual([]);
});

test('every sky, spectrum, run and layer can be chosen', { tag: '@sweep' }, async ({ visit, page }) => {
  await visit.open();
  await visit.choose('Resolution (nside)', '4');
  for (const name of ['Spectrum', 'Observing run', 'Sky']) {
    const labels = await page.getByRole('combobox', { name, exact: true }).locator('option').allInnerTexts();
    const seen = new Set<string>();
    for (const label of labels) {
      await visit.select(name, label);
      seen.add((await visit.summaryOf('Dirty map')) + (await page.locator('[data-fact=omega]').innerText()));
    }
    // An empty painting is the same as noise alone.
    expect(seen.size).toBe(labels.length - Number(name === 'Sky'));
  }
  for (const [label, title] of [
    ['SNR', 'SNR map'],
    ['σ', 'Noise σ'],
    ['Residual', 'Residual'],
  ]) {
    await visit.choose('Map after inversion', label);
    expect(await visit.summaryOf(title)).toContain('highest');
  }
});

test('painting a source makes the clean map peak there, and every map marks the place', async ({
  visit,
  page,
}) => {
  await visit.open();
  await visit.press('Paint');
  for (const place of [
    [0.3, 0.25],
    [0.7, 0.55],
  ] as [number, number][]) {
    await visit.press('Clear');
    await visit.drag('True sky', place);
    const pointed = Number((await page.locator('.readout').first().innerText()).match(/pixel (\d+)/)[1]);
    expect([await visit.peakOf('True sky'), await visit.peakOf('Clean map')]).toEqual([pointed, pointed]);
    await expect(page.locator('.map .cursor')).toHaveCount(3);
  }
});

test('a source at RA 50.6°, Dec +30° is drawn left of the centre and above it', async ({ visit }) => {
  await visit.open();
  await visit.select('Sky', 'One point source');
  const reddest = await visit.figure('Clean map').evaluate((canvas: HTMLCanvasElement) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.width / 2);
    const places = [...Array(data.length / 4).keys()].filter(
      (at) => data[4 * at + 1] < 10 && data[4 * at] > 90,
    );
    const mean = (of: (at: number) => number) =>
      places.reduce((sum, at) => sum + of(at), 0) / places.length / width;
    return [4 * mean((at) => at % width) - 2, 1 - 4 * mean((at) => at / width)];
  });
  const [x, y] = python(
    '[float(v) for v in healpy.projector.MollweideProj().ang2xy(50.625, 30, lonlat=True)]',
  );
  expect(x).toBeLessThan(0);
  // Half a pixel of nside 8.
  expect(Math.hypot(reddest[0] - x, reddest[1] - y)).toBeLessThan(0.05);
});

test('adding Virgo keeps more modes', async ({ visit }) => {
  await visit.open();

  await visit.choose('Detectors', 'Virgo');
  const without = await visit.modesKept();
  await visit.choose('Detectors', 'Virgo');
  expect(await visit.modesKept()).toBeGreaterThan(without);
});

test('dragging the threshold changes the map without a new Fisher matrix', async ({ visit, page }) => {
  const fisherSums = () =>
    page.evaluate(
      () => performance.getEntriesByType('mark').filter(({ name }) => name.endsWith('fisher_matrix')).length,
    );
  await visit.open();
  const [sums, modes, map] = [
    await fisherSums(),
    await visit.modesKept(),
    await visit.summaryOf('Clean map'),
  ];
  await visit.drag('Eigenvalues', [0.5, 0.5], [0.5, 0.25]);
  expect(await visit.modesKept()).toBeLessThan(modes);
  expect(await visit.summaryOf('Clean map')).not.toBe(map);
  expect(await fisherSums()).toBe(sums);
  await visit.choose('Detectors', 'Virgo');
  expect(await fisherSums()).toBeGreaterThan(sums);
});

test('nside 16 shows a coarse map first, and can be cancelled', async ({ visit, page }) => {
  await visit.open();
  await page.getByRole('radio', { name: '16' }).click();
  await expect(page.getByText('A coarse preview at nside 8.')).toHaveCount(3);
  await expect(page.getByRole('progressbar')).toBeVisible();
  await visit.press('Cancel');
  await expect(page.getByRole('status')).toContainText('Stopped');
  await visit.choose('Resolution (nside)', '4');
  await expect(page.locator('[data-fact=modes]')).toContainText('of 192');
});

test('a globe turns when it is dragged, and the frame renames the places', async ({ visit }) => {
  await visit.open();
  await visit.choose('Coordinates', 'Galactic');
  const [, longitude, latitude] = (await visit.summaryOf('True sky'))
    .replace('−', '-')
    .match(/l ([\d.]+)°, b (\S+)°/)
    .map(Number);
  expect(Math.hypot(Math.min(longitude, 360 - longitude), latitude)).toBeLessThan(20);
  await visit.choose('Projection', 'Globe');
  const picture = () => visit.figure('Clean map').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await picture();
  await visit.drag('True sky', [0.5, 0.4], [0.7, 0.4]);
  expect(await picture()).not.toBe(before);
});

test('a FITS sky is simulated, and the picture and the table are exported', async ({ visit, page }, info) => {
  const sky = info.outputPath('sky.fits');
  python(
    'healpy.write_map(args[0], healpy.reorder(1.0 * (numpy.arange(768) == 300), r2n=True), nest=True, coord="C")',
    sky,
  );
  await visit.open();
  await visit.drop([sky]);
  await expect(page.locator('.caption')).toContainText('the sky of sky.fits');
  expect(await visit.peakOf('Clean map')).toBe(300);
  const picture = readFileSync(await visit.saved('Export PNG'));
  expect([picture.toString('latin1', 1, 4), picture.readUInt32BE(16)]).toEqual(['PNG', 3072]);
  expect(readFileSync(await visit.saved('Export CSV'), 'utf8')).toMatch(
    /^map,alpha.*\nalpha_0.6667,.*,simulated,.*\n$/,
  );
});

test('a simulation with only a radiometer shows nothing that it has not made', async ({ visit, page }) => {
  await visit.open(
    linkTo({ simulation: { network: 'O3:HL' }, alphas: [0], nside: 4, f_max: 50, radiometer_only: true }),
  );
  await expect(page.getByRole('region', { name: 'Numbers' })).not.toContainText('…');
  await expect(page.getByRole('region', { name: 'Dirty map' })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Clean map' })).toHaveCount(0);
});

test('an invalid entry is marked at its box, until it is put right', async ({ visit, page }) => {
  await visit.open(linkTo({ simulation: { network: 'O3:HL' }, alphas: [0], nside: 2, f_max: 50 }));
  for (const [label, wrong, right, state, fault] of [
    ['Seed', '-1', '3', 'ready', 'still those of the last value'],
    ['Lowest frequency', '80', '30', 'error', 'This value did not work'],
  ]) {
    const box = page.getByRole('spinbutton', { name: label });
    await visit.expert(label, wrong, state);
    await expect(box).toHaveAttribute('aria-invalid', 'true');
    await expect(box).toHaveAccessibleDescription(new RegExp(fault));
    if (state === 'error') expect(await visit.summaryOf('Clean map')).not.toContain('highest');
    await visit.expert(label, right);
    await expect(box).toHaveAttribute('aria-invalid', 'false');
  }
});
