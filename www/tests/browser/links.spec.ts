import { join } from 'node:path';
import { excuse, expect, test } from '../support/fixtures';
import { differences, readFits, readJson, skyhum, worst } from '../support/programs';
import { digestOf, filesIn, linkTo, simulatedFolder } from '../support/samples';

test('a link with a painted sky gives the same view and numbers in a fresh profile and on the command line', async ({
  visit,
  stranger,
  page,
}, info) => {
  await visit.open();
  await visit.press('Paint');
  await visit.drag('True sky', [0.25, 0.3], [0.6, 0.5]);
  await visit.press('New noise');
  await visit.choose('Coordinates', 'Galactic');
  await visit.choose('Map after inversion', 'SNR');
  await visit.drag('Eigenvalues', [0.5, 0.4]);
  const summary = await visit.summary();

  await stranger.open(page.url());
  for (const title of ['True sky', 'Dirty map', 'SNR map'])
    expect(await stranger.summaryOf(title)).toBe(await visit.summaryOf(title));
  expect(await stranger.summary()).toEqual(summary);

  const native = skyhum(info.outputPath('native'), 'run', page.url());
  const [ours, theirs] = readFits(await visit.saved('Export FITS'), join(native, summary.maps[0].fits));
  expect(worst(ours.clean, theirs.clean, (pixel) => theirs.sigma[pixel])).toBeLessThan(0.01);
  expect(differences(summary, readJson(native, 'summary.json'))).toEqual([]);
});

test('the exported command repeats the job at nside 16, and the command line’s link and job file open', async ({
  visit,
  page,
}, info) => {
  await visit.open();
  await visit.select('Sky', 'Dipole');
  await visit.press('Command line');
  const [, link] = (await page.getByLabel('Command', { exact: true }).inputValue()).match(
    /^skyhum run "(.*)"$/,
  );
  const [full] = readJson(skyhum(info.outputPath('full'), 'run', link), 'summary.json').maps;
  expect(full.nside).toBe(16);
  // It is a weighted mean over frequency, so it is exact only to rounding.
  expect(full.injected.omega / 5e-6).toBeCloseTo(1, 12);

  const native = readJson(
    skyhum(info.outputPath('native'), 'map', '--simulate', 'O2', '--nside', '4'),
    'summary.json',
  );
  await visit.open(native.link);
  await visit.choose('Show the map for α', '3');
  expect(await visit.modesKept()).toBe(native.maps[2].modes_kept);
  await visit.select('Observing run', 'O1');
  await visit.drop([info.outputPath('native/job.toml')]);
  expect((await visit.summary()).link).toBe(native.link);
});

test('Back undoes a whole stroke, and a reload keeps the painting', async ({ visit, page }) => {
  await visit.open();
  await visit.press('Paint');
  await visit.drag('True sky', [0.3, 0.3]);
  const first = await visit.summaryOf('Clean map');
  await visit.drag('True sky', [0.6, 0.3], [0.8, 0.5]);
  expect(await visit.summaryOf('Clean map')).not.toBe(first);
  await page.goBack();
  await expect(visit.figure('Clean map')).toHaveAttribute('aria-label', first);
  await page.reload();
  await visit.ready();
  expect(await visit.summaryOf('Clean map')).toBe(first);
});

test('Back from a broken link returns to the settings', async ({ visit, page }) => {
  await visit.open();
  await visit.select('Sky', 'Dipole');
  await page.evaluate((address) => location.assign(address), page.url().slice(0, -20));
  await expect(visit.alert()).toContainText('could not be opened');
  await page.goBack();
  await expect(page.locator('.caption')).toContainText('a dipole');
  await visit.press('New noise');
});

test('a link with a senseless view still shows its job', async ({ visit, page }) => {
  await visit.open(
    linkTo({ nside: 4, simulation: {} }, { tab: 'data', centre: 'x', solved: 7, map: 99, hertz: -1 }),
  );
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('skyhum: Explore');
  expect(await visit.summaryOf('Clean map')).toContain('highest');
});

test('Copy link copies the address bar', async ({ visit, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await visit.open(linkTo({ nside: 4, alphas: [0], simulation: {} }));
  await visit.press('New noise');
  await visit.press('Copy link');
  await expect(page.getByRole('status')).toContainText('is copied');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(page.url());
});

test('a link that needs a local file asks for it by name and checks its hash', async ({
  visit,
  stranger,
  page,
}) => {
  const [right, wrong] = [simulatedFolder(1), simulatedFolder(2)];
  await visit.open();
  await visit.drop(filesIn(right));
  await stranger.open(page.url());
  await expect(stranger.page.getByRole('region', { name: 'Data that the link needs' })).toContainText(
    'O3_H1L1',
  );
  await stranger.drop([digestOf(wrong)], 'error');
  await expect(stranger.alert()).toContainText('is not the data that the link names');
  await stranger.drop([right]);
  expect(await stranger.summary()).toEqual(await visit.summary());
});

test('HTML in a file name or a link is shown as text, under a policy that allows no inline script', async ({
  visit,
  page,
  faults,
}) => {
  const html = '<img src=x onerror=alert(1)>';
  await visit.open(linkTo({ data: [{ name: html, blake3: '0'.repeat(64), url: 'javascript:alert(1)' }] }));
  await expect(page.getByRole('region', { name: 'Data that the link needs' })).toContainText(html);
  await expect(visit.button(/Fetch from/)).toHaveCount(0);
  await visit.openFiles({ name: html, mimeType: 'text/plain', buffer: Buffer.from([0, 1, 2, 255]) }, 'error');
  await expect(visit.alert()).toContainText(html);
  await expect(page.locator('main img')).toHaveCount(0);

  expect(faults).toEqual([]);
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' })),
  );
  await expect.poll(() => faults.join()).toContain('Content Security Policy');
  expect(await page.title()).not.toBe('ran');
  excuse(faults, /Content Security Policy/);
});

test('?embed shows one view alone, with a way to the whole page', async ({ visit, page }) => {
  await visit.open(`?embed${linkTo({ nside: 4, alphas: [0], simulation: {} }, { tab: 'beam' })}`);
  await expect(page.getByRole('navigation')).toHaveCount(0);
  expect(await visit.summaryOf('Overlap')).toContain('highest');
  await expect(page.getByRole('link', { name: 'Open in skyhum' })).toHaveAttribute('href', /^\.\/#v1\./);
});
