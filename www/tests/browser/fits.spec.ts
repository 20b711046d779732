import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type Visit } from '../support/fixtures';
import { differences, python, readFits, readJson, skyhum, worst } from '../support/programs';
import { digestOf, linkTo, simulatedFolder } from '../support/samples';

/** Opens a part of the Fit view as it first is, without waiting for the maps of Explore. */
async function openFit(visit: Visit, part: string): Promise<void> {
  await visit.open(linkTo({ fit: { models: ['compact_binaries'] }, spectra: [{ built_in: 'O3-HL' }] }));
  await visit.choose('What to fit', part);
  if (part === 'Models') await visit.press('Start again');
}

const results = ({ page }: Visit) => page.getByRole('region', { name: 'Results' });

/** The exported JSON, once it is found to be what the command line makes of the address bar. */
async function summaryOfBoth(visit: Visit, ...args: string[]) {
  const summary = await visit.summary();
  const native = skyhum(
    test.info().outputPath(`native-${performance.now()}`),
    'run',
    visit.page.url(),
    ...args,
  );
  expect(differences(summary, readJson(native, 'summary.json'))).toEqual([]);
  return { summary, native };
}

const sigmasFrom = (truth: number, { estimate, sigma }) => Math.abs(estimate - truth) / sigma;

test('Sharper maps finds the three sources, and the non-negative map beats the eigenmode map', async ({
  visit,
  stranger,
  page,
}) => {
  await openFit(visit, 'Sharper maps');
  expect(await visit.summaryOf('Non-negative map')).toMatch(/from 0 to .*outlined: 3\.$/);
  await visit.choose('Source to show close up', '2');
  const { summary, native } = await summaryOfBoth(visit);
  const { sources } = summary.sky_fit.maps[0];
  for (const [index, [ra, dec]] of [
    [58, 33],
    [118, -24],
    [308, 14],
  ].entries()) {
    const found = sources[index];
    expect(Math.hypot(found.ra - ra, found.dec - dec)).toBeLessThan(2 * found.region.semi_major);
  }
  expect(await visit.summaryOf('Source 2')).toContain(`${sources[1].region.semi_major.toFixed(1)}°`);
  const name = summary.maps[0].fits;
  const [ours, theirs] = readFits(await visit.saved(`Export ${name}`), join(native, name));
  expect(worst(ours.clean, theirs.clean, (pixel) => theirs.sigma[pixel])).toBeLessThan(0.01);

  await stranger.open(page.url());
  expect(await results(stranger).innerText()).toBe(await results(visit).innerText());
  expect(await stranger.summaryOf('Source 2')).toBe(await visit.summaryOf('Source 2'));

  await visit.press(/Try: noise alone/);
  expect(await visit.summaryOf('Non-negative map')).toContain('outlined: 0');
  await visit.press(/Try: 30 loud points/);
  expect((await visit.summary()).sky_fit.maps[0].nonnegative.error_ratio).toBeLessThan(0.5);
});

test('Spectrum and sky recovers each band, can be cancelled, and says when there is no sky', async ({
  visit,
  page,
}) => {
  await openFit(visit, 'Spectrum and sky');
  await page.getByRole('radio', { name: '30' }).click();
  await visit.press('Cancel');
  await expect(page.getByRole('status')).toContainText('Stopped');
  await page.getByRole('radio', { name: '4', exact: true }).click();
  await visit.choose('Bands', '5');
  const { summary } = await summaryOfBoth(visit);
  expect(summary.sky_fit.joint.bands).toHaveLength(5);
  for (const { omega } of summary.sky_fit.joint.bands) expect(sigmasFrom(1e-4, omega)).toBeLessThan(3);
  expect(python('len(healpy.read_map(args[0]))', await visit.saved('Export joint.fits'))).toBe(192);

  await visit.drag('Energy density of the joint', [0.88, 0.4]);
  await expect(page.getByRole('heading', { name: /–600 Hz alone/ })).toBeVisible();
  await visit.select('Sky', 'Noise alone');
  await expect(results(visit)).toContainText('No sky stands above the noise');
});

test('Components parts the plane from the source, and fits templates, one from a FITS file', async ({
  visit,
  page,
}, info) => {
  await openFit(visit, 'Components');
  expect(await visit.peakOf('Component, α = 3')).toBe(
    python('int(healpy.ang2pix(8, 50.625, 30, lonlat=True))'),
  );
  const file = info.outputPath('cap.fits');
  python('healpy.write_map(args[0], 1.0 * (numpy.arange(768) < 40), coord="C")', file);
  await visit.openFiles(file);
  await visit.choose('Templates', 'Dipole');
  await expect(results(visit)).toContainText(/cap\.fits.*dipole z/);

  const { components, maps } = (await summaryOfBoth(visit)).summary.sky_fit;
  expect(sigmasFrom(2e-5, components[0].map.omega_any_sky)).toBeLessThan(3);
  expect(sigmasFrom(1e-8, components[1].peak_omega)).toBeLessThan(3);
  const truths = [0, 2e-5, 1e-8, 0, 0, 0, 0];
  expect(
    maps[0].templates.amplitudes.map(({ omega }, index) => sigmasFrom(truths[index], omega) < 3),
  ).toEqual(truths.map(() => true));

  await visit.press(/Try: spectra that are alike/);
  const [{ map }] = (await visit.summary()).sky_fit.components;
  expect(map.modes_kept).toBeLessThan(components[0].map.modes_kept);
  await page.getByLabel('Show the truth').check();
  await expect(visit.figure('True component')).toHaveCount(2);
});

test('Models covers a simulated power law, finds a break, and limits the real spectrum as `isotropic` does', async ({
  visit,
}, info) => {
  await openFit(visit, 'Models');
  const [law] = (await summaryOfBoth(visit)).summary.fit.models;
  for (const [index, truth] of [1e-7, 2 / 3].entries()) {
    const [low, high] = law.parameters[index].interval;
    expect([low < truth, truth < high]).toEqual([true, true]);
  }
  expect(await visit.summaryOf('Posterior of Ω and α')).toContain('90% region');

  await visit.press(/Try: a loud spectrum/);
  const [low, high] = (await visit.summaryOf('Posterior of Break')).match(/[\d.]+(?= Hz)/g).map(Number);
  expect([low < 200, 200 < high, high - low < 50]).toEqual([true, true, true]);

  await visit.press(/Try: the real/);
  await expect(visit.page.locator('.caption')).toContainText(/Real data.*O1–O3/);
  await expect(results(visit)).toContainText('Nothing is detected');
  await visit.choose('Spectral index α', '2/3');
  const { summary, native } = await summaryOfBoth(visit);
  const [, { omega }] = readJson(skyhum(info.outputPath('isotropic'), 'isotropic'), 'summary.json').isotropic;
  expect(summary.fit.models[0].limits.flat / omega.limits.flat).toBeCloseTo(1, 2);
  const heading = (path: string) => readFileSync(path, 'utf8').split('\n')[0];
  expect(heading(await visit.saved('Export fit.csv'))).toBe(heading(join(native, 'fit.csv')));
});

test('Models fits a dropped spectrum and a dropped digest, and their links ask for them', async ({
  visit,
  stranger,
  page,
}, info) => {
  const table = info.outputPath('flat.txt');
  writeFileSync(table, Array.from({ length: 100 }, (_, bin) => `${20 + bin} 3e-7 1e-7\n`).join(''));
  // The digest below is one band, which every broken power law fits equally well.
  await visit.open(linkTo({ fit: { models: ['power_law'] }, spectra: [{ built_in: 'O3-HL' }] }));
  await visit.drop([table]);
  await visit.choose('Spectral index α', '0');
  // A hundred bins, scaled from H₀ = 67.9 to 67.4.
  const [{ parameters }] = (await visit.summary()).fit.models;
  expect(parameters[0].best / 3e-7).toBeCloseTo((67.9 / 67.4) ** 2, 3);
  await stranger.open(page.url());
  await expect(stranger.page.getByRole('region', { name: 'Data that the link needs' })).toContainText(
    'flat.txt',
  );
  await stranger.drop([table]);
  expect(await results(stranger).innerText()).toBe(await results(visit).innerText());

  const digest = digestOf(simulatedFolder());
  await visit.drop([digest]);
  await expect(page.locator('.caption')).toContainText(/Simulated.*O3_H1L1/);
  await summaryOfBoth(visit, '--data', digest);
  await stranger.open(page.url());
  await stranger.drop([digest]);
  expect(await results(stranger).innerText()).toBe(await results(visit).innerText());
});

test('Narrow lines finds the simulated line toward its own target only', async ({ visit, page }) => {
  const outliers = page.locator('[data-fact=outliers]');
  await openFit(visit, 'Narrow lines');
  expect(await visit.summaryOf('SNR toward Sco X-1')).toMatch(/at 150 Hz/);
  await expect(outliers).toHaveText('1');
  await page.getByLabel('RA (°)').fill('83.6');
  await page.getByLabel('Dec (°)').fill('22');
  await page.getByLabel('Dec (°)').press('Enter');
  await visit.ready();
  expect(await visit.summaryOf('SNR toward RA 83.6 Dec 22')).toContain('highest');
  await expect(outliers).toHaveText('0');
  const [{ loudest }] = (await summaryOfBoth(visit)).summary.target.targets;
  expect(Math.abs(loudest.power - 2e-25 ** 2)).toBeLessThan(3 * loudest.sigma);
});

test('Narrow lines says that a digest is not enough, and searches its folded file', async ({
  visit,
  page,
}) => {
  const folder = simulatedFolder();
  await openFit(visit, 'Narrow lines');
  await visit.drop([digestOf(folder)]);
  await expect(page.getByRole('region', { name: 'Folded data wanted' })).toContainText(
    'A digest of O3_H1L1 is not enough',
  );
  await expect(visit.button('Export JSON')).toBeDisabled();
  await visit.drop([folder]);
  await expect(page.getByRole('region', { name: 'Folded data wanted' })).toHaveCount(0);
  const { summary } = await summaryOfBoth(visit, '--data', folder);
  expect([summary.f_min, summary.f_max]).toEqual([70, 76]);
});

test('Forecast needs four times as long for half the loudness, and never sees a uniform sky’s anisotropy', async ({
  visit,
  page,
}) => {
  await openFit(visit, 'Forecast');
  const { monopole } = (await summaryOfBoth(visit)).summary.forecast;
  await expect(page.locator('[data-fact=monopole]')).toHaveText(`${Math.round(monopole.days)} days`);
  await page.getByRole('slider', { name: 'Loudness' }).fill('-9.5');
  await visit.ready();
  const quieter = (await visit.summary()).forecast;
  expect(quieter.monopole.days / monopole.days).toBeCloseTo((6.9e-10 / quieter.omega) ** 2, 6);
  expect(readFileSync(await visit.saved('Export PNG')).toString('latin1', 1, 4)).toBe('PNG');

  await visit.expert('Lowest frequency', '5000', 'error');
  await expect(visit.alert()).toContainText('range is empty');
  await visit.press(/Try: a uniform sky/);
  await expect(page.locator('[data-fact=anisotropy]')).toHaveText('never');
});

test('the command line’s link to several fits opens each of them, and they work on the example', async ({
  visit,
  page,
}, info) => {
  const flags = [
    '--example',
    'gw150914',
    '--nside',
    '4',
    '--alpha',
    '0',
    '--sources',
    '1',
    '--template',
    'isotropic',
  ];
  const native = readJson(skyhum(info.outputPath('native'), 'map', ...flags), 'summary.json');
  await visit.open(native.link);
  await expect(page.locator('.caption')).toContainText(/Real data.*GW150914/);
  await expect(results(visit)).toContainText(`SNR ${native.sky_fit.maps[0].sources[0].snr.toFixed(2)}`);
  await visit.choose('What to fit', 'Components');
  await expect(results(visit)).toContainText('isotropic');
  expect((await visit.summary()).link).toBe(native.link);
  for (const part of ['Spectrum and sky', 'Models', 'Narrow lines']) {
    await visit.choose('What to fit', part);
    await visit.choose('Source', 'Data');
  }
  await expect(page.getByRole('region', { name: 'Folded data wanted' })).toBeVisible();
});
