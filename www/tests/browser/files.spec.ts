import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/fixtures';
import { python, readJson, skyhum, WWW } from '../support/programs';
import { linkTo, saved } from '../support/samples';

/** A made-up spectrum of Ω = 1e-6 ± 2e-6 at two frequencies, weighted with α = 3 at 25 Hz. */
function pygwbFile(name: string): string {
  const path = test.info().outputPath(name);
  copyFileSync(join(WWW, '../tests/samples/pygwb_numpy.npz'), path);
  return path;
}

test.beforeEach(async ({ visit }) => {
  await visit.open(linkTo({ example: 'gw150914', alphas: [0], nside: 1, hubble: 67.66 }));
});

test('a file of pygwb’s is fitted, and what it does not say is asked for', async ({ visit, page }) => {
  const limits = page.getByRole('region', { name: 'Isotropic limits' });
  await visit.drop([pygwbFile('point_estimate_sigma_spectra_alpha_3.0_fref_25_1-2.npz')]);
  await expect(limits).toContainText('(1.0 ± 1.4)×10⁻⁶');
  await expect(limits).toContainText('its name gives α = 3');

  await visit.drop([pygwbFile('renamed.npz')], 'error');
  await expect(page.getByRole('alert')).toContainText('with “The file’s α”');
  await visit.expert('The file’s α', '3', 'error');
  await visit.expert('The file’s f_ref', '25');
  await expect(limits).toContainText('(1.0 ± 1.4)×10⁻⁶');
});

test('a link to a fit of pygwb’s file knows how it was read', async ({ visit }) => {
  const file = pygwbFile('renamed.npz');
  const settings = ['--pygwb-alpha', '3', '--pygwb-f-ref', '25', '--model', 'cbc'];
  const native = readJson(skyhum(test.info().outputPath('out'), 'fit', file, ...settings), 'summary.json');
  await visit.open(native.link);
  await visit.drop([file]);
  const { fit } = await visit.summary();
  expect(fit.models[0].limits.flat / native.fit.models[0].limits.flat).toBeCloseTo(1, 9);
});

test('each table’s column is named, and another can be chosen', async ({ visit, page }) => {
  await visit.drop([saved('two.txt', 'f C_a sigma_a C_b sigma_b\n20 -1e-6 1e-6 4e-6 2e-6')]);
  const limits = page.getByRole('region', { name: 'Isotropic limits' });
  await expect(limits).toContainText('reading column 2');
  await visit.select('Column', 'C_b');
  await expect(limits).toContainText('(4.0 ± 2.0)×10⁻⁶');

  await visit.drop([saved('noise.txt', 'f part total\n10 1e-24 3e-24\n200 1e-24 3e-24')]);
  await expect(page.getByRole('status').filter({ hasText: 'noise.txt' })).toContainText('reading column 2');
  const sigma = async () => (await visit.summary()).maps[0].omega.sigma;
  const first = await sigma();
  await visit.select('Column', 'total');
  expect((await sigma()) / first).toBeCloseTo(9, 2);
});

test('a FITS map’s column and frame can be chosen', async ({ visit }) => {
  const path = test.info().outputPath('sky.fits');
  const poles = '[numpy.arange(768) < 4, numpy.arange(768) >= 764]';
  python(`healpy.write_map(args[0], ${poles}, dtype=float, column_names=["NORTH", "SOUTH"])`, path);
  const declination = async () => (await visit.summary()).maps[0].peaks.radiometer.dec;
  await visit.drop([path]);
  await visit.select('Column', 'SOUTH');
  expect(await declination()).toBeLessThan(-70);
  // The south Galactic pole is at −27°.
  await visit.select('Frame', 'Galactic');
  expect(Math.abs((await declination()) + 27)).toBeLessThan(15);
});

test('a notch list’s notes are shown', async ({ visit, page }) => {
  await visit.drop([saved('params.txt', 'doFreqMask false\nfreqsToRemove 60\nnBinsToRemove 5')]);
  await expect(page.getByRole('status').filter({ hasText: 'params.txt' })).toContainText(
    'turns its notches off',
  );
});
