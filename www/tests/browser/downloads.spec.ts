/** The public release in one click, from a stand-in for its host. */

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, excuse, expect, Visit } from '../support/fixtures';
import { addedMemory } from '../support/memory';
import { skyhum } from '../support/programs';
import { filesIn, linkTo, QUICK_DATA_VIEW, simulatedFolder, withoutSettings } from '../support/samples';
import { prepareWorkers, releaseFileName, StandIn, spools } from '../support/zenodo';

const NAME = releaseFileName('O3_H1L1');
const DOWNLOAD = 'Download O3_H1L1';

/** The waits between tries are 100 times shorter. The wait for a silent host is `silenceMs`. */
const hurry = (silenceMs = 60_000) =>
  `{ const wait = setTimeout; self.setTimeout = (run, ms) => wait(run, ms < 60000 ? ms / 100 : ${silenceMs}) }`;

const test = base.extend<{ zenodo: StandIn; folded: string }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from the pattern
  folded: async ({}, use) => use(filesIn(simulatedFolder(), '.hdf5')[0]),
  zenodo: async ({ host, folded, faults }, use) => {
    const zenodo = await new StandIn().start(host);
    await zenodo.publish(NAME, folded);
    prepareWorkers(host, hurry());
    await use(zenodo);
    zenodo.stop();
    excuse(faults, new RegExp(`${zenodo.origin}|Failed to load resource`));
  },
});

/** Presses Download, and gives the message with which it fails. */
async function failure(visit: Visit, zenodo: StandIn): Promise<string> {
  await visit.button(DOWNLOAD).click();
  await visit.ready('error');
  await expect(visit.alert().getByRole('link')).toHaveAttribute(
    'href',
    `${zenodo.origin}/records/6326656/files/${NAME}?download=1`,
  );
  await expect(visit.alert()).toContainText('save the file from this address, and drop it here');
  expect(await spools(visit.page)).toEqual([]);
  await expect(visit.page.getByRole('checkbox', { name: 'O3_H1L1' })).toHaveCount(0);
  return visit.alert().innerText();
}

test('one click maps a data set, whose host hears nothing before it and nothing on the next visit', async ({
  visit,
  page,
  zenodo,
}) => {
  await visit.open(QUICK_DATA_VIEW);
  const offers = page.getByRole('region', { name: 'The public O1–O3 data' });
  await expect(offers).toContainText(new URL(zenodo.origin).host);
  await expect(offers.getByRole('listitem')).toHaveText(
    ['O1_H1L1', 'O2_H1L1', 'O3_H1L1', 'O3_H1V1', 'O3_L1V1'].map((name) => new RegExp(`${name}.*1.2\\sGB`)),
  );
  expect(zenodo.asked).toEqual([]);

  await visit.press(DOWNLOAD);
  await expect(page.locator('.caption')).toContainText(/Simulated.*O3_H1L1/);
  await expect(offers.getByRole('listitem')).toHaveCount(4);
  expect(await spools(page)).toEqual([]);
  const map = await visit.summaryOf('Clean map');
  expect(map).toContain('highest');

  zenodo.asked.length = 0;
  await page.reload();
  await visit.ready();
  expect([await visit.summaryOf('Clean map'), zenodo.asked]).toEqual([map, []]);
  await expect(visit.button(DOWNLOAD)).toHaveCount(0);
});

test('a link that names a data set offers it, and a notch list offers it again', async ({
  visit,
  page,
  zenodo,
}) => {
  const data = [{ name: 'O3_H1L1', notch: { intervals: [[71, 72]] } }];
  await visit.open(linkTo({ data, alphas: [0], nside: 2 }));
  const offer = page.getByRole('region', { name: 'Data that the link needs' });
  await expect(offer).toContainText(`about 1.2 GB from ${new URL(zenodo.origin).host}`);
  expect(zenodo.asked).toEqual([]);
  await offer.getByRole('button', { name: DOWNLOAD }).click();
  await visit.ready();
  await expect(page.locator('.caption')).toContainText(/Simulated.*O3_H1L1/);
  await expect(page.getByRole('region', { name: 'Data sets' })).toContainText('33 bins notched');

  await visit.openFiles({ name: 'fan.txt', mimeType: 'text/plain', buffer: Buffer.from('73, 75, a fan') });
  expect(zenodo.starts).toHaveLength(1);
  await visit.press('Download again');
  await expect(page.getByRole('region', { name: 'Data sets' })).toContainText('65 bins notched');
});

test('a download goes on from its last byte after a cut, a busy host, a web page and a silence', async ({
  visit,
  page,
  host,
  zenodo,
}) => {
  prepareWorkers(host, hurry(1500));
  zenodo.mishap = (count) => [{ cutAt: 0.25 }, { status: 503 }, { status: 200 }, { stallAt: 0.5 }][count];
  await visit.open(QUICK_DATA_VIEW);
  await visit.press(DOWNLOAD);
  await expect(page.locator('.caption')).toContainText('O3_H1L1');
  const [first, afterCut, ...others] = zenodo.starts;
  expect([first, ...others]).toEqual([0, afterCut, afterCut, zenodo.files.get(NAME).size / 2]);
  expect(afterCut).toBeGreaterThan(0);
});

test('a cut that lasts says what to do, and a host that knows no ranges starts again', async ({
  visit,
  page,
  zenodo,
}) => {
  zenodo.mishap = () => ({ cutAt: 0.25 });
  await visit.open(QUICK_DATA_VIEW);
  expect(await failure(visit, zenodo)).toMatch(/connection .* broke.*Check the connection and try again/);

  zenodo.starts.length = 0;
  zenodo.honoursRanges = false;
  zenodo.mishap = (count) => (count === 0 ? { cutAt: 0.5 } : undefined);
  await visit.press('Try again');
  await expect(page.locator('.caption')).toContainText('O3_H1L1');
  expect(zenodo.starts.map((start) => start > 0)).toEqual([false, true]);
});

test('a refusal, a wrong checksum and a full store each say what to do', async ({
  visit,
  page,
  host,
  zenodo,
  folded,
}) => {
  await visit.open(QUICK_DATA_VIEW);
  zenodo.mishap = (count) => [{ status: 403 }, 'no CORS' as const][count];
  expect(await failure(visit, zenodo)).toContain('refuses this page (it answered 403)');
  expect(await failure(visit, zenodo)).toContain('does not let other sites read its files');
  expect(zenodo.starts).toHaveLength(2);

  const file = zenodo.files.get(NAME);
  zenodo.files.set(NAME, { ...file, md5: '0'.repeat(32) });
  expect(await failure(visit, zenodo)).toMatch(new RegExp(`checksum is ${file.md5}.*not used. Try again`));

  zenodo.files.clear();
  expect(await failure(visit, zenodo)).toContain(`has no ${NAME}`);

  zenodo.files.set(NAME, file);
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(host.url).origin, quotaSize: 2e6 });
  expect(await failure(visit, zenodo)).toMatch(/store is full.*4.17 MB.*Free some space/);

  await visit.drop([join(folded, '../..')]);
  await expect(page.locator('.caption')).toContainText('O3_H1L1');
});

test('a download shows its progress, and leaves nothing if it is cancelled or its tab is closed', async ({
  visit,
  page,
  host,
  zenodo,
}) => {
  zenodo.mishap = () => ({ stallAt: 0.5 });
  const label = `O3_H1L1, 4.17 MB from ${new URL(zenodo.origin).host}: downloading`;
  async function start(tab: Visit) {
    await tab.open(QUICK_DATA_VIEW);
    await tab.button(DOWNLOAD).click();
    await tab.page.getByRole('progressbar', { name: label }).waitFor();
    await expect.poll(() => spools(tab.page)).toHaveLength(1);
  }
  const other = new Visit(await page.context().newPage(), host);
  await start(other);
  await visit.open(QUICK_DATA_VIEW);
  expect(await spools(page)).toHaveLength(1);
  await other.page.close();

  await page.goto('about:blank');
  await start(visit);
  await visit.press('Cancel');
  await expect(page.getByRole('status')).toContainText('Stopped');
  await expect.poll(() => spools(page)).toEqual([]);
});

test('where neither private files nor blobs can be stored, the digest is still kept', async ({
  visit,
  page,
  host,
  zenodo,
}) => {
  prepareWorkers(
    host,
    'navigator.storage.getDirectory = () => Promise.reject(new DOMException("", "UnknownError"))',
  );
  await page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (record, key) {
      if (record.digest?.blob) throw new DOMException('Error preparing Blob/File data', 'UnknownError');
      return put.call(this, record, key);
    };
  });
  await visit.open(QUICK_DATA_VIEW);
  await visit.press(DOWNLOAD);
  const map = await visit.summaryOf('Clean map');
  await page.reload();
  await visit.ready();
  await expect(page.getByRole('checkbox', { name: 'O3_H1L1' })).toBeChecked();
  expect([await visit.summaryOf('Clean map'), zenodo.starts]).toEqual([map, [0]]);
});

test('Open URL takes a folded file, with the settings that it needs from an INI file in the tray', async ({
  visit,
  page,
  zenodo,
  folded,
}) => {
  async function open(name: string, state: string) {
    await page.getByLabel('Address of a digest or a folded file').fill(zenodo.addressOf(name));
    await visit.button('Open URL').click();
    await visit.ready(state);
  }
  await visit.open(QUICK_DATA_VIEW);
  await zenodo.publish('H1L1_compressed.hdf5', withoutSettings(folded));
  await open('H1L1_compressed.hdf5', 'error');
  await expect(visit.alert()).toContainText('Open the framesets.ini first');
  await visit.drop([join(folded, '../../framesets.ini')]);
  await open('H1L1_compressed.hdf5', 'ready');
  await expect(page.locator('.caption')).toContainText(/Simulated.*O3_H1L1/);
  expect(await spools(page)).toEqual([]);
});

test(
  'one click takes a full-size file to a map in under 300 MB of memory',
  { tag: '@sweep' },
  async ({ playwright, launchOptions, host, zenodo }, info) => {
    test.slow();
    const folder = skyhum(info.outputPath('full'), 'simulate', '--network', 'O3:HL', '--sky', 'none');
    // The usual context of a test is a private window, whose files Chromium keeps in memory.
    const profile = info.outputPath('profile');
    const context = await playwright.chromium.launchPersistentContext(profile, launchOptions);
    try {
      await zenodo.publish(NAME, filesIn(folder, '.hdf5')[0]);
      expect(zenodo.files.get(NAME).size).toBeGreaterThan(1.1e9);
      zenodo.mishap = (count) => (count === 0 ? { cutAt: 0.6 } : undefined);
      const visit = new Visit(context.pages()[0], host);
      await visit.open();
      await visit.press('Data');
      const start = performance.now();
      const megabytes = await addedMemory(context.browser(), async () => {
        await visit.button(DOWNLOAD).click();
        await visit.page.getByRole('checkbox', { name: 'O3_H1L1' }).waitFor();
        await visit.ready();
      });
      console.log(
        `${Math.round(megabytes)} MB were added, in ${Math.round((performance.now() - start) / 1000)} s`,
      );
      expect(await visit.summaryOf('Clean map')).toContain('highest');
      await expect(visit.page.locator('.caption')).toContainText(/Simulated.*O3_H1L1/);
      expect(megabytes).toBeLessThan(300);
      expect(await spools(visit.page)).toEqual([]);

      await visit.page.reload();
      await visit.ready();
      expect(await visit.summaryOf('Clean map')).toContain('highest');
      expect(zenodo.starts).toHaveLength(2);
    } finally {
      await context.close();
      for (const path of [folder, profile]) rmSync(path, { recursive: true });
    }
  },
);
