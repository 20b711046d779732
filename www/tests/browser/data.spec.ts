import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { excuse, expect, test } from '../support/fixtures';
import { python, readFits, readJson, SHARED, skyhum, WWW, worst } from '../support/programs';
import { digestOf, filesIn, linkTo, simulatedFolder } from '../support/samples';
import { Host } from '../support/server';

const nativeMap = (out: string, ...args: string[]) =>
  readJson(skyhum(test.info().outputPath(out), 'map', ...args), 'summary.json');

test.beforeEach(async ({ visit }) => {
  await visit.open(linkTo({ example: 'gw150914', alphas: [2 / 3], nside: 8, threshold: 0.01 }));
});

test('with no catalogue it says how to get the data, and shows the real examples', async ({
  visit,
  page,
}) => {
  await expect(page.getByRole('region', { name: 'The public O1–O3 data' })).toContainText('skyhum fetch');
  await expect(page.locator('.caption')).toContainText(/Real data.*GW150914/);
  expect(Number(await page.locator('[data-fact=radiometer]').innerText())).toBeGreaterThan(5);

  // The published O1–O3 spectrum at its own H₀ (arXiv:2101.12130).
  await visit.expert('H₀', '67.9');
  const rows = page
    .getByRole('region', { name: 'Isotropic limits' })
    .locator('table')
    .first()
    .locator('tbody tr');
  await expect(rows).toHaveText([
    /^0\(1\.1 ± 7\.5\)×10⁻⁹.*5\.6×10⁻⁹$/,
    /^2\/3\(−0\.2 ± 5\.6\)×10⁻⁹.*3\.7×10⁻⁹$/,
    /^3\(−6\.2 ± 8\.3\)×10⁻¹⁰.*4\.1×10⁻¹⁰$/,
  ]);
  const [{ omega }] = readJson(await visit.saved('Save these limits')).isotropic;
  expect(omega.sigma / 1e-9).toBeCloseTo(7.512, 2);
});

test('a dropped folded file is mapped, kept for the next visit, and saved as a digest', async ({
  visit,
  page,
}) => {
  const folder = simulatedFolder();
  await visit.drop(filesIn(folder));
  await expect(page.locator('.caption')).toContainText(/Simulated.*O3_H1L1/);
  expect(await visit.peakOf('Radiometer SNR')).toBe(
    python('int(healpy.ang2pix(8, 73.125, 30, lonlat=True))'),
  );

  await page.reload();
  await visit.ready();
  const [ours] = (await visit.summary()).maps;
  await page.getByText('Hanford–Livingston, 70–76 Hz').click();
  const [theirs] = nativeMap(
    'native',
    await visit.saved('Save digest'),
    '--alpha',
    '2/3',
    '--nside',
    '8',
  ).maps;
  expect(Math.abs(ours.omega.estimate - theirs.omega.estimate)).toBeLessThan(1e-3 * theirs.omega.sigma);

  await visit.press('Remove from this browser');
  await page.reload();
  await visit.ready();
  await expect(page.getByRole('checkbox', { name: 'O3_H1L1' })).toHaveCount(0);
});

test('a digest of the catalogue is fetched when it is ticked, and by a link to it', async ({
  visit,
  stranger,
  page,
  host,
}, info) => {
  const digest = digestOf(simulatedFolder());
  host.folder = info.outputPath('site');
  cpSync(join(WWW, 'dist'), host.folder, { recursive: true });
  execFileSync(process.execPath, [join(WWW, 'tools/catalogue.js'), host.folder, dirname(digest)]);
  await page.reload();
  await visit.ready();
  expect(host.sent.filter(({ file }) => file.endsWith('.skyhum'))).toEqual([]);
  await page.getByRole('checkbox', { name: 'O3_H1L1' }).check();
  await visit.ready();
  const [native] = nativeMap('native', digest, '--alpha', '2/3', '--nside', '8').maps;
  expect(await visit.peakOf('Radiometer SNR')).toBe(native.peaks.radiometer.pixel);
  await stranger.open(page.url());
  expect(await stranger.summaryOf('Clean map')).toBe(await visit.summaryOf('Clean map'));
});

test('a digest is opened by URL, a failed download says what to do, and a link names the host first', async ({
  visit,
  stranger,
  page,
  faults,
}) => {
  const digest = digestOf(simulatedFolder());
  const other = await new Host(dirname(digest)).start();
  async function open(name: string, state: string) {
    await page.getByLabel('Address of a digest').fill(other.url + name);
    await visit.button('Open URL').click();
    await visit.ready(state);
  }
  await open(basename(digest), 'error');
  await expect(visit.alert()).toContainText(/CORS.*drop it here/);
  other.allowsOtherSites = true;
  await open('gone.skyhum', 'error');
  await expect(visit.alert()).toContainText('answered 404');
  other.answers.set('page.html', (response) => response.end('<html>Please sign in</html>'));
  await open('page.html', 'error');
  await expect(visit.alert()).toContainText('digest');
  await open(basename(digest), 'ready');
  await expect(page.locator('.caption')).toContainText('O3_H1L1');

  const requests = other.sent.length;
  await stranger.open(page.url());
  expect(other.sent).toHaveLength(requests);
  await stranger.press(`Fetch from ${new URL(other.url).host}`);
  expect(await stranger.summaryOf('Clean map')).toBe(await visit.summaryOf('Clean map'));
  other.stop();
  excuse(faults, new RegExp(`^${other.url}|CORS|Failed to load`));
});

test('wrong and damaged files each get a message, and the page goes on', async ({ visit, page, faults }) => {
  const folder = simulatedFolder();
  const [folded, digest] = [readFileSync(filesIn(folder, '.hdf5')[0]), readFileSync(digestOf(folder))];
  const cases: [string, Buffer, RegExp][] = [
    ['photo.png', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\0', 'latin1'), /nothing to map in photo.png/],
    ['new.gwf', Buffer.from('IGWD\0\x09\x01'), /version 9 of the frame format/],
    ['cut.gwf', Buffer.from('IGWD\0\x08\x01'), /cut.gwf.*truncated/],
    ['cut.hdf5', folded.subarray(0, folded.length / 2), /cut.hdf5.*again/],
    [
      'scrambled.hdf5',
      Buffer.from(folded.map((byte, at) => (at > 60 && at < 2000 && at % 7 === 0 ? 255 : byte))),
      /scrambled.hdf5/,
    ],
    ['cut.skyhum', digest.subarray(0, digest.length - 9), /cut.skyhum/],
  ];
  const before = await visit.summaryOf('Clean map');
  for (const [name, buffer, message] of cases) {
    await visit.openFiles({ name, buffer, mimeType: 'application/octet-stream' }, 'error');
    await expect(visit.alert()).toContainText(message);
    expect(await visit.summaryOf('Clean map')).toBe(before);
  }
  await visit.drop([folder]);
  await expect(page.locator('.caption')).toContainText('O3_H1L1');
  excuse(faults, /panicked/);
});

test('a null run is labelled as one', { tag: '@sweep' }, async ({ visit, page }) => {
  const [file] = filesIn(simulatedFolder(), '.hdf5');
  python('[(file.attrs.update(time_shift=1.0), file.close()) for file in [h5py.File(args[0], "r+")]]', file);
  await visit.drop([file]);
  await expect(page.locator('.caption')).toContainText('Simulated, null run');
  await expect(page.getByText('this is a NULL RUN').first()).toBeVisible();
});

test('with a full store the data are mapped all the same', async ({ visit, page, host }) => {
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(host.url).origin, quotaSize: 1 });
  await visit.drop([digestOf(simulatedFolder())]);
  await expect(page.getByRole('status')).toContainText(/store is full.*Save its digest/);
  expect(await visit.summaryOf('Clean map')).toContain('highest');
});

test('strain as text and in a frame file is recognised as strain', async ({ visit, page }) => {
  const header =
    '# Gravitational wave strain for SIMULATED for L1\n# This file has 16 samples per second\n# starting GPS 1240000000 duration 1\n';
  const files = {
    'simulated.txt.gz': gzipSync(header + 'nan\n'.repeat(16)),
    'simulated.gwf': readFileSync(join(WWW, '../tests/samples/frames_lalframe.gwf')),
  };
  await visit.openFiles(
    Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: 'application/octet-stream' })),
  );
  await expect(page.getByRole('region', { name: 'Fold strain' })).toContainText('these 2 strain files');
});

test('a dropped notch list is applied to the files that come with it', async ({ visit, page }) => {
  const [file] = filesIn(simulatedFolder(), '.hdf5');
  const text = (name: string, buffer: Buffer) => ({ name, buffer, mimeType: 'text/plain' });
  await visit.openFiles([
    text('data.hdf5', readFileSync(file)),
    text('lines.txt', Buffer.from('71, 72, a fan\r\n')),
  ]);
  await expect(page.getByRole('region', { name: 'Data sets' })).toContainText('33 bins notched');
});

test.describe('with the reference data', () => {
  test.skip(!SHARED, 'needs SKYHUM_SHARED');

  test('the reference network gives the native numbers and PyStoch’s maps', async ({ visit }) => {
    const folder = join(SHARED, 'reference/network');
    await visit.choose('Resolution (nside)', '4');
    await visit.drop(filesIn(folder).filter((file) => !file.endsWith('expected.hdf5')));
    await visit.expert('Exact threshold', '1e-4');
    for (const alpha of ['0', '3']) await visit.choose('Spectral index α', alpha);
    const [ours, native] = [
      await visit.summary(),
      nativeMap('native', folder, '--nside', '4', '--threshold', '1e-4'),
    ];
    expect(new Set(ours.inputs)).toEqual(new Set(native.inputs));
    const files: string[] = [];
    for (const [index, alpha] of ['0', '2/3', '3'].entries()) {
      const [map, wanted] = [ours.maps[index], native.maps[index]];
      expect(map.modes_kept).toBe(wanted.modes_kept);
      expect(map.max_snr).toBeCloseTo(wanted.max_snr, 3);
      expect(Math.abs(map.omega.estimate - wanted.omega.estimate)).toBeLessThan(1e-3 * wanted.omega.sigma);
      await visit.choose('Show the map for α', alpha);
      files.push(await visit.saved('Export FITS'));
    }
    const groups = '(group for _, group in sorted(h5py.File(args[0]).items()))';
    const expected = python(
      `[{name: group[name][:].tolist() for name in ("clean", "sigma", "snr", "dirty")} for group in ${groups}]`,
      join(folder, 'expected.hdf5'),
    );
    for (const [index, maps] of readFits(...files).entries()) {
      const { clean, sigma, snr, dirty } = expected[index];
      expect(worst(maps.dirty, dirty, () => Math.max(...dirty.map(Math.abs)))).toBeLessThan(1e-6);
      expect(worst(maps.clean, clean, (pixel) => sigma[pixel])).toBeLessThan(0.01);
      expect(worst(maps.sigma, sigma, (pixel) => sigma[pixel])).toBeLessThan(1e-3);
      expect(worst(maps.snr, snr, () => 1)).toBeLessThan(0.01);
    }
  });

  test('the folded GW150914 peaks at 7.07 in pixel 2729', async ({ visit, page }) => {
    await visit.drop([join(SHARED, 'reference/gw150914')]);
    await visit.expert('Exact threshold', '1e-2');
    await page.getByRole('radio', { name: '16' }).click();
    await expect(page.locator('[data-fact=modes]')).toContainText('of 3072');
    await expect(page.locator('[data-fact=radiometer]')).toHaveText('7.07');
    expect(await visit.peakOf('Radiometer SNR')).toBe(2729);
  });

  test('dropped GW150914 strain is folded into the built-in example’s map', async ({ visit, page }) => {
    const example = await visit.summaryOf('Radiometer SNR');
    await visit.drop(filesIn(join(SHARED, 'data/strain')));
    await visit.press('Fold and map');
    await expect(page.getByRole('region', { name: 'Data sets' })).toContainText('folded from strain');
    await expect(page.locator('.caption')).toContainText('H1L1');
    expect(await visit.summaryOf('Radiometer SNR')).toBe(example);
    const [onTheRing, share] = python(
      '[(s[c.argmax()] / s.max(), c.mean() * 4 * numpy.pi / r[s.argmax()]) for c, r, s in [healpy.read_map(args[0], field=["CLEAN", "RADIOMETER", "RADIOMETER_SNR"])]][0]',
      await visit.saved('Export FITS'),
    );
    expect(onTheRing).toBeGreaterThan(0.95);
    expect(Math.abs(Math.log2(share))).toBeLessThan(1);
  });

  test('dropped frame files are folded as HDF5 strain is', async ({ visit, page }) => {
    const example = await visit.summaryOf('Radiometer SNR');
    await visit.drop(filesIn(join(SHARED, 'data/frames')));
    await visit.press('Fold and map');
    await expect(page.locator('.caption')).toContainText('H1L1');
    expect(await visit.summaryOf('Radiometer SNR')).toBe(example);
  });

  test('a dropped spectrum is fitted, and a dropped noise curve is simulated', async ({ visit, page }) => {
    await visit.expert('H₀', '67.9');
    await visit.drop([join(SHARED, 'data/isotropic/C_O3_HL.dat')]);
    await expect(page.getByRole('region', { name: 'Isotropic limits' })).toContainText('(−2.1 ± 8.2)×10⁻⁹');
    await visit.drop([join(SHARED, 'data/noise/AplusDesign.txt')]);
    await expect(page.locator('.caption')).toContainText('your own noise curve');
    expect((await visit.summary()).maps[0].omega.sigma).toBeLessThan(1e-9);
  });
});
