/** What people hold from release 0.1.0 of the page: its links, and what it left in their browsers. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type Visit } from '../support/fixtures';
import { changes, expectFrozen, SAMPLES, thinned } from '../support/frozen';
import { readJson } from '../support/programs';

const LINKS: Record<string, string> = readJson(SAMPLES, 'release/page/links.json');
const STORE = readJson(SAMPLES, 'release/page/store.json');

/** The view, its choices, and the numbers of its facts and figures without the words around them. */
function shown({ page }: Visit) {
  return page.locator('main').evaluate((main) => {
    const each = (selector: string, entry: (element: HTMLElement) => unknown[]) =>
      Object.fromEntries([...main.querySelectorAll(selector)].map(entry));
    const numbers = (text: string) => text.match(/−?\d+(\.\d+)?|×10[⁻⁰¹²³⁴-⁹]+/g)?.join(' ') ?? '';
    return {
      view: main.querySelector('h1').textContent,
      lesson: main.querySelector('.prose h2')?.textContent,
      choices: each('fieldset:has(input:checked)', (group) => [
        group.querySelector('legend').textContent,
        { keys: [...group.querySelectorAll('label:has(:checked)')].map((label) => label.textContent) },
      ]),
      facts: each('[data-fact]', (fact) => [fact.dataset.fact, numbers(fact.textContent)]),
      figures: each('canvas[aria-label]', ({ ariaLabel }) => [
        ariaLabel.match(/^[^:]+(?=:)|^\S+ \S+/)[0],
        // The lowest value of a map may be rounding alone.
        numbers(ariaLabel.replace(/from \S+ to (?=.*highest in)/, '')),
      ]),
    };
  });
}

for (const [name, link] of Object.entries(LINKS)) {
  test(`the released link to ${name} opens to the same view and numbers`, async ({ visit }) => {
    await visit.open(link);
    const view = await shown(visit);
    // A lesson exports nothing, and Beam's job is that of Spectrum less its bands.
    const summary = ['learn', 'beam'].includes(name) ? undefined : await visit.summary();
    expectFrozen(`page/${name}.json`, { ...view, summary });
  });
}

test('the store that the release left in a browser opens whole', async ({ visit, page, host }) => {
  const digest = readFileSync(join(SAMPLES, 'digest_v1.skyhum'));
  // A blank page of the same origin, so that the store is there before skyhum first runs.
  host.answers.set('blank.html', (response) =>
    response.setHeader('Content-Type', 'text/html').end('<link rel="icon" href="data:,">'),
  );
  await page.goto(`${host.url}blank.html`);
  await page.evaluate(
    async ([{ database, version, store, records, localStorage: items }, bytes]) => {
      for (const [key, value] of Object.entries<string>(items)) localStorage.setItem(key, value);
      const request = indexedDB.open(database, version);
      request.onupgradeneeded = () => {
        const digests = request.result.createObjectStore(store);
        const blob = new Blob([new Uint8Array(bytes)]);
        for (const [key, record] of Object.entries<{ digest: object }>(records))
          digests.put({ ...record, url: undefined, digest: { ...record.digest, blob } }, key);
      };
      await new Promise((resolve, reject) => Object.assign(request, { onsuccess: resolve, onerror: reject }));
      request.result.close();
    },
    [STORE, [...digest]],
  );

  await visit.open(STORE.link);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.getByRole('checkbox', { name: 'HL', exact: true })).toBeChecked();
  expectFrozen('page/stored_digest.json', { ...(await shown(visit)), summary: await visit.summary() });

  await page.getByText('Hanford–Livingston, 20–40 Hz, 2 bins notched').click();
  await expect(page.getByRole('region', { name: 'Data sets' })).toContainText(Object.keys(STORE.records)[0]);
  expect(readFileSync(await visit.saved('Save digest'))).toEqual(digest);

  await visit.press('Remove from this browser');
  await page.reload();
  await visit.ready();
  await expect(page.getByRole('checkbox', { name: 'HL', exact: true })).toHaveCount(0);
});

test('the comparison lets additions pass, and catches every loss or change', () => {
  const release = {
    notes: ['old'],
    keys: ['a', 'c'],
    columns: ['x', 'y'],
    power: 1e-48,
    values: Array(20).fill(1),
  };
  const count = (later: object) => changes(thinned(release), thinned({ ...release, ...later })).length;
  expect(count({ added: 1, notes: [], keys: ['a', 'b', 'c'], columns: ['x', 'y', 'z'] })).toBe(0);
  for (const later of [
    { power: 1.000001e-48 },
    { power: undefined },
    { keys: ['a'] },
    { columns: ['x', 'z', 'y'] },
    { values: Array(21).fill(1) },
  ])
    expect(count(later), JSON.stringify(later)).toBe(1);
});
