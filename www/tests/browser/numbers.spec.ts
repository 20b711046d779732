/** The page headlines what the program does, and neither misleads. */

import { pathToFileURL } from 'node:url';
import { expect, test } from '../support/fixtures';
import { python, skyhum } from '../support/programs';

/** As the program spells it. */
function plain(text: string): string {
  const exponent = (raised: string) =>
    [...raised].map((letter) => '0123456789-'['⁰¹²³⁴⁵⁶⁷⁸⁹⁻'.indexOf(letter)]).join('');
  return text
    .replace(/×10(\S+)/, (_, raised) => `e${exponent(raised)}`)
    .replace('p < ', '<')
    .replace('p = ', '');
}

test('the first screen has the program’s names and numbers, and an Ω that holds the truth', async ({
  visit,
  page,
}, info) => {
  await visit.open();
  const { link, maps } = await visit.summary();
  const { omega_any_sky: omega, injected } = maps[0];
  expect(Math.abs(omega.estimate - injected.omega)).toBeLessThan(omega.sigma);
  await expect(page.getByRole('radio', { name: 'From data' })).toBeChecked();

  const out = skyhum(info.outputPath('run'), 'run', link);
  const facts = (
    await page.getByRole('region', { name: 'Numbers' }).locator('.facts > div').allInnerTexts()
  ).map((row) =>
    row
      .split('\n')
      .map((part) => part.trim())
      .filter(Boolean)
      .slice(0, 2),
  );
  const report = await page.context().newPage();
  const requests: string[] = [];
  report.on('request', (request) => requests.push(request.url()));
  await report.goto(pathToFileURL(`${out}/report.html`).href);
  const [names, cells] = await Promise.all(
    ['th', 'td'].map((tag) => report.locator('table').first().locator(tag).allInnerTexts()),
  );
  expect(facts.slice(0, 4).map(([name, value]) => [name.toLowerCase(), plain(value)])).toEqual(
    names.slice(1).map((name, index) => [name.toLowerCase().replace(' (p)', ''), cells[index + 1]]),
  );
  expect(facts[0]).toEqual(['Ω if isotropic', 'does not apply']);
  expect(requests.filter((url) => !url.startsWith('data:'))).toHaveLength(1);
  expect(
    await report
      .locator('img')
      .evaluateAll((all) => all.every((image: HTMLImageElement) => image.naturalWidth > 0)),
  ).toBe(true);
});

test('the first band of the first Spectrum view is the true sky, and flat bands say why they are not', async ({
  visit,
  page,
}) => {
  const correlation = async () =>
    python(
      'float(numpy.corrcoef(*healpy.read_map(args[0], field=["CLEAN", "TRUE"]))[0, 1])',
      await visit.saved('Export FITS'),
    );
  await visit.open();
  await visit.press('Spectrum');
  expect(await correlation()).toBeGreaterThan(0.95);
  await expect(page.locator('[data-fact=anisotropy]')).toContainText(/^found/);
  await visit.select('Slope inside a band', 'Flat');
  expect(await correlation()).toBeLessThan(0.8);
  await expect(page.getByRole('region', { name: 'Settings' })).toContainText('the bands show a slope');
});
