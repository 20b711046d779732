/** Files that are opened one after another. */

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test, type Visit } from '../support/fixtures';
import { python, readJson, SHARED, skyhum } from '../support/programs';
import {
  digestOf,
  filesIn,
  linkTo,
  QUICK_DATA_VIEW,
  saved,
  simulatedFolder,
  withoutSettings,
} from '../support/samples';

function entry({ page }: Visit, name: string) {
  return page
    .getByRole('region', { name: 'Your files' })
    .getByRole('listitem')
    .filter({
      has: page.getByRole('button', { name: `Remove ${name}`, exact: true }),
    });
}

const caption = ({ page }: Visit) => page.locator('.caption');
const dataSets = ({ page }: Visit) => page.getByRole('region', { name: 'Data sets' });

/** The command line's summary for the settings of `QUICK_DATA_VIEW`. */
function nativeMap(...args: string[]) {
  const out = test.info().outputPath(`native-${performance.now()}`);
  return readJson(skyhum(out, 'map', ...args, '--alpha', '0', '--nside', '2'), 'summary.json');
}

async function expectSameMap(visit: Visit, native: ReturnType<typeof nativeMap>) {
  const ours = await visit.summary();
  const [{ omega }, { omega: wanted }] = [ours.maps[0], native.maps[0]];
  expect(omega.sigma / wanted.sigma).toBeCloseTo(1, 4);
  expect(Math.abs(omega.estimate - wanted.estimate)).toBeLessThan(1e-3 * wanted.sigma);
}

test.beforeEach(({ visit }) => visit.open(QUICK_DATA_VIEW));

test('a folded file waits for its INI file, and Spectrum and Fit follow it', async ({ visit, page }) => {
  const folder = simulatedFolder();
  await visit.drop([withoutSettings(filesIn(folder, '.hdf5')[0])]);
  await expect(entry(visit, 'H1L1_compressed.hdf5')).toContainText(/Folded data.*Missing:.*framesets.ini/);
  await visit.drop([join(folder, 'framesets.ini')]);
  await expect(entry(visit, 'H1L1_compressed.hdf5')).toContainText('Mapped as O3_H1L1, with the settings of');
  await expect(entry(visit, 'framesets.ini')).toContainText('Describes H1L1_compressed.hdf5');
  await expectSameMap(visit, nativeMap(folder));

  for (const view of ['Spectrum', 'Fit']) {
    await visit.press(view);
    await expect(page.getByRole('radio', { name: 'Data' })).toBeChecked();
    await expect(caption(visit)).toContainText(/Simulated.*O3_H1L1/);
  }

  await visit.press('Data');
  const corrected = readFileSync(join(folder, 'framesets.ini'), 'utf8').replace('[O3_H1L1]', '[mine]');
  await visit.drop([saved('framesets.ini', corrected)]);
  await expect(page.getByRole('status')).toContainText('remove the earlier framesets.ini');
  await visit.button('Remove framesets.ini').first().click();
  await expect(caption(visit)).toContainText('Maps of mine');
  await visit.press('Remove framesets.ini');
  await expect(entry(visit, 'H1L1_compressed.hdf5')).toContainText('Missing:');
  await expect(page.getByRole('checkbox', { name: 'mine' })).not.toBeChecked();
});

test('an INI file says which files it lacks, and each pair adds to the map', async ({ visit }) => {
  const band = ['--f-min', '70', '--f-max', '72'];
  const folder = skyhum(test.info().outputPath('network'), 'simulate', '--network', 'O3', ...band);
  const [first, ...others] = filesIn(folder, '.hdf5').sort();
  await visit.drop([join(folder, 'framesets.ini')]);
  await expect(entry(visit, 'framesets.ini')).toContainText(/Missing:.*H1L1_compressed.hdf5/);
  await visit.drop([first]);
  await expect(caption(visit)).toContainText('Maps of O3_H1L1.');
  await expect(entry(visit, 'framesets.ini')).toContainText(
    'Missing: H1V1_compressed.hdf5 (O3_H1V1) and L1V1_compressed.hdf5 (O3_L1V1).',
  );
  for (const file of others) await visit.drop([file]);
  await expect(caption(visit)).toContainText('O3_H1L1, O3_H1V1 and O3_L1V1');
  await expect(entry(visit, 'framesets.ini')).not.toContainText('Missing');
  await expectSameMap(visit, nativeMap(folder));

  // An INI file that has its files does not take over another file of the same name.
  await visit.drop(filesIn(simulatedFolder(2), '.hdf5'));
  await expect(entry(visit, 'H1L1_compressed.hdf5')).toContainText([
    'Read as O3_H1L1, which is not ticked',
    'Mapped as H1L1.',
  ]);
});

test('a notch list after the data digests them again, until it is removed', async ({ visit, page }) => {
  const [folder, list] = [simulatedFolder(), saved('lines.txt', '71, 72, a fan\r\n')];
  await visit.drop([folder]);
  await expect(entry(visit, 'folded-1/true_sky.fits')).toContainText('Not used');
  await visit.drop([list]);
  await expect(dataSets(visit)).toContainText('33 bins notched');
  await expect(entry(visit, 'lines.txt')).toContainText('A notch list. Applied to O3_H1L1');
  await expectSameMap(visit, nativeMap(folder, '--notch', list));
  await visit.drop([saved('more.txt', '74, 75, a pump')]);
  await expect(dataSets(visit)).toContainText('66 bins notched');

  await page.goBack();
  await visit.press('Digest it again');
  await expect(dataSets(visit)).toContainText('33 bins notched');
  await visit.press('Remove more.txt');
  await visit.press('Remove lines.txt');
  await expect(dataSets(visit)).toContainText('no notches');
});

test('coherent lines are named, and one press adds them to the notches', async ({ visit }) => {
  const folder = skyhum(
    test.info().outputPath('noise'),
    'simulate',
    '--network',
    'O3:HL',
    '--sky',
    'none',
    '--f-min',
    '70',
    '--f-max',
    '80',
  );
  // Lines at 72 and 73 Hz, each of about one σ in every segment.
  python(
    '[file["csd"].__setitem__((slice(None), bin), file["csd"][:, bin] + abs(file["csd"][:, bin]).mean()) for file in [h5py.File(args[0], "r+")] for bin in (64, 96)]',
    filesIn(folder, '.hdf5')[0],
  );
  const list = saved('fan.txt', '78, 79, a fan');
  await visit.drop([folder, list]);
  await expect(dataSets(visit)).toContainText('in step all day at 72 Hz and 73 Hz');
  await visit.press('Remove these 2 lines');
  await expect(visit.page.locator('main')).not.toContainText(/coherent|in step all day/);
  await expect(dataSets(visit)).toContainText('35 bins notched');
  await expectSameMap(
    visit,
    nativeMap(folder, '--notch', list, '--notch', saved('lines.txt', '71.99, 72.01\n72.99, 73.01')),
  );
});

test('a notch list after a digest says which file to open', async ({ visit, page }) => {
  const folder = simulatedFolder();
  await visit.drop([digestOf(folder)]);
  await visit.drop([saved('lines.txt', '71, 72, a fan')]);
  await expect(page.getByRole('status')).toContainText('Only the digest of O3_H1L1 is here');
  await expect(entry(visit, 'lines.txt')).toContainText('Missing: the folded file of O3_H1L1');
  await visit.drop([folder]);
  await expect(dataSets(visit)).toContainText('33 bins notched');
  await expect(page.getByRole('status')).toHaveCount(0);
});

test('each detector gets its own noise curve, and none is dropped in silence', async ({ visit, page }) => {
  const curve = (name: string, asd: number) => saved(name, `10 ${asd}\n2000 ${asd}\n`);
  const [h1, l1, v1] = [curve('o3_h1.txt', 4e-24), curve('o3_l1.txt', 2e-24), curve('virgo.txt', 1e-24)];
  const sigma = async () => (await visit.summary()).maps[0].omega.sigma;
  const band = ['--f-min', '20', '--f-max', '60'];
  const native = (curves: string) =>
    nativeMap('--simulate', curves, '--days', '365', ...band).maps[0].omega.sigma;
  await visit.open(linkTo({ simulation: { network: 'O1' }, alphas: [0], nside: 2, f_min: 20, f_max: 60 }));
  for (const file of [h1, l1, v1]) await visit.drop([file]);
  await expect(page.getByRole('status')).toContainText(
    'o3_h1.txt is the noise of Hanford; o3_l1.txt is the noise of Livingston; virgo.txt is the noise of Virgo',
  );
  expect((await sigma()) / native(`H1=${h1},L1=${l1},V1=${v1}`)).toBeCloseTo(1, 6);

  await visit.press('Change');
  await entry(visit, 'virgo.txt').getByLabel('Detector').selectOption({ label: 'Hanford' });
  await visit.ready();
  await expect(entry(visit, 'o3_h1.txt')).toContainText('Not used: choose a detector');
  await visit.press('Show');
  expect((await sigma()) / native(`H1=${v1},L1=${l1}`)).toBeCloseTo(1, 6);
});

test('Hanford’s strain waits for Livingston’s, and is folded again for a notch list', async ({ visit }) => {
  test.skip(!SHARED, 'needs SKYHUM_SHARED');
  const example = await visit.summaryOf('Radiometer SNR');
  const [hanford, livingston] = filesIn(join(SHARED, 'data/strain')).sort();
  await visit.drop([hanford]);
  await expect(entry(visit, basename(hanford))).toContainText(/Strain of Hanford.*Missing:.*second detector/);
  await expect(visit.button('Fold and map')).toHaveCount(0);
  await visit.drop([livingston]);
  await visit.press('Fold and map');
  await expect(entry(visit, basename(hanford))).toContainText('Mapped as H1L1');
  expect(await visit.summaryOf('Radiometer SNR')).toBe(example);

  await visit.drop([saved('mains.txt', '59, 61, the mains')]);
  await expect(dataSets(visit)).toContainText('5 bins notched');
  await expect(caption(visit)).toContainText('Maps of H1L1');
});
