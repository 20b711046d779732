/** Links as they arrive: damaged, cut short, or too long. */

import { readFileSync } from 'node:fs';
import { upperLimit, withError } from '../../src/ui/numbers';
import { excuse, expect, test, type Visit } from '../support/fixtures';
import { SAMPLES } from '../support/frozen';
import { differences, readJson, skyhum } from '../support/programs';
import { digestOf, linkTo, simulatedFolder } from '../support/samples';

const escaped = (text: string) => text.replace(/./g, (letter) => `%${letter.charCodeAt(0).toString(16)}`);

/** Each takes a fragment, and gives what follows the page's address. */
const DAMAGES: Record<string, (link: string) => string> = {
  'a trailing >': (link) => `${link}>`,
  'a bracket and a full stop': (link) => `${link}).`,
  'a space': (link) => `${link.slice(0, 40)} ${link.slice(40)}`,
  'quoted line breaks': (link) => link.replace(/.{50}/g, '$&%0D%0A%3E%20'),
  'percent-encoding': (link) => `#${escaped(link.slice(1))}`,
  'an escaped # in a query': (link) => `?${encodeURIComponent(link)}`,
};

function shown({ page }: Visit) {
  return page.locator('main').evaluate((main) => ({
    text: main.textContent,
    figures: [...main.querySelectorAll('canvas')].map(({ ariaLabel }) => ariaLabel),
  }));
}

/** Opens a link in each damaged form, from a page that shows no result, and checks that it shows the same. */
async function expectToSurvive(visit: Visit, link: string, damages = Object.keys(DAMAGES)): Promise<void> {
  const whole = await shown(visit);
  for (const name of damages) {
    await visit.page.evaluate(() => location.assign('#v1.'));
    await expect(visit.alert()).toContainText('could not be opened');
    await visit.page.goto(visit.host.url + DAMAGES[name](link));
    await expect.poll(() => shown(visit), { message: name, timeout: 40_000 }).toEqual(whole);
    await visit.ready();
  }
}

/** The page adds the index of its broadband map to a job for bands, so its own link may differ. */
async function changedNumbers(visit: Visit, native: { link: string }): Promise<string[]> {
  return differences({ ...(await visit.summary()), link: native.link }, native);
}

const SMALL = '--simulate O3:HL --f-max 70';
const COMMANDS = [
  `map ${SMALL} --nside 2`,
  `bands ${SMALL} --nside 2 --bands 2`,
  `fit ${SMALL} --model power-law`,
  `target ${SMALL}`,
  'forecast --network O5:HL --nside 1',
];

for (const command of COMMANDS) {
  test(`the link of “${command}” gives its numbers, however it is damaged`, async ({ visit }, info) => {
    const native = readJson(skyhum(info.outputPath('native'), ...command.split(' ')), 'summary.json');
    await visit.open(`${native.link}>`);
    expect(await changedNumbers(visit, native)).toEqual([]);
    await expectToSurvive(visit, native.link, Object.keys(DAMAGES).slice(0, -1));
  });
}

test('the link of “isotropic” gives its numbers, however it is damaged', async ({ visit, page }, info) => {
  const command = 'isotropic --built-in O3-HL --built-in O3-LV --alpha 1,2 --f-max 60 --hubble 70';
  const native = readJson(skyhum(info.outputPath('native'), ...command.split(' ')), 'summary.json');
  await visit.open(native.link);
  await expect(page.getByRole('region', { name: 'Isotropic limits' }).locator('tbody tr > *')).toHaveText(
    native.isotropic.flatMap(({ alpha, omega: { estimate, sigma, limits } }) => [
      String(alpha),
      withError(estimate, sigma),
      ...[limits.flat, limits.log_uniform].map((limit) => upperLimit(limit)),
    ]),
  );
  await expectToSurvive(visit, native.link);
});

test('the link of bands of a digest opens once the data are dropped', async ({ visit }, info) => {
  const digest = digestOf(simulatedFolder());
  const native = readJson(
    skyhum(info.outputPath('native'), 'bands', digest, '--bands', '1', '--nside', '2'),
    'summary.json',
  );
  await visit.open(native.link);
  await visit.drop([digest]);
  expect(await changedNumbers(visit, native)).toEqual([]);
});

test('the link of “bands” at its defaults gives its numbers', { tag: '@sweep' }, async ({ visit }, info) => {
  test.setTimeout(900_000);
  const native = readJson(skyhum(info.outputPath('native'), 'bands', '--simulate', 'O3:HL'), 'summary.json');
  await visit.open(native.link);
  expect(await changedNumbers(visit, native)).toEqual([]);
});

const RELEASED: Record<string, string> = readJson(SAMPLES, 'release/page/links.json');
const VIEWS = { ...RELEASED, start: linkTo({ simulation: {} }, { tab: 'start', scene: 2, distance: 5 }) };

for (const name of Object.keys(VIEWS)) {
  const tag = ['start', 'learn'].includes(name) ? [] : '@sweep';
  test(`a link to ${name} survives mail`, { tag }, async ({ visit }) => {
    const link = new URL(VIEWS[name], visit.host.url).hash;
    await visit.open(link);
    expect((await shown(visit)).figures.length).toBeGreaterThan(0);
    await expectToSurvive(visit, link);
  });
}

test('a link whose # is escaped reaches the page by way of the host’s “not found”', async ({
  visit,
  page,
  faults,
}) => {
  const link = linkTo({ nside: 2, alphas: [0], simulation: { sky: { kind: 'monopole' } } });
  await page.goto(visit.host.url + encodeURIComponent(link), { waitUntil: 'commit' });
  await expect(page.locator('.caption')).toContainText('uniform');
  expect(page.url()).toBe(visit.host.url + link);
  await page.goto(`${visit.host.url}elsewhere`);
  await expect(page.getByRole('heading')).toHaveText('There is no page at this address');
  excuse(faults, /404/);
});

test('a link that cannot be mended says so in place of a result, and can be pasted again', async ({
  visit,
  page,
}) => {
  const link = linkTo({ nside: 2, alphas: [0], simulation: { sky: { kind: 'monopole' } } });
  for (const [broken, advice] of [
    [link.slice(0, -20), 'copy the whole of it again'],
    [link.slice(0, 30) + link.slice(31), 'copy the whole of it again'],
    ['#v2.AAAA', 'newer skyhum'],
  ]) {
    await page.goto(visit.host.url + broken);
    await expect(visit.alert()).toContainText(advice);
    await visit.ready('error');
    await expect(page.locator('canvas')).toHaveCount(0);
  }
  await page
    .getByLabel('Paste the whole link')
    .fill(`See <https://example.org/${link.replace(/.{40}/g, '$&\n> ')}>.`);
  await visit.button('Open this link').click();
  await expect(page.locator('.caption')).toContainText('uniform');
});

test('a link with finer pixels than a browser can map says that its numbers differ', async ({
  visit,
  page,
}) => {
  await page.goto(visit.host.url + linkTo({ nside: 32, simulation: {} }));
  await expect(page.getByRole('note')).toContainText(/not the sender’s numbers.*nside 32.*nside 16/);
});

test('a link that is too long for mail or a QR code says so, and its job file gives the same numbers', async ({
  visit,
  stranger,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-write']);
  const values = Array.from({ length: 768 }, (_, pixel) => Number(Math.abs(Math.sin(pixel ** 2)).toFixed(4)));
  const job = { nside: 2, alphas: [0], f_max: 50, simulation: { sky: { kind: 'pixels', nside: 8, values } } };
  await visit.open(linkTo(job));
  await visit.press('Copy link');
  await expect(page.getByRole('status')).toContainText('too long for some mail');
  const file = await visit.saved('Save the job file');
  await stranger.open('');
  await stranger.drop([file]);
  expect(await stranger.summary()).toEqual(await visit.summary());

  await visit.open(`?present${linkTo(job, { tab: 'start' })}`);
  await visit.press('QR code');
  await expect(page.getByRole('dialog')).toContainText('too long for a QR code');
  expect(readFileSync(await visit.saved('Save the job file'), 'utf8')).toBe(readFileSync(file, 'utf8'));
});
