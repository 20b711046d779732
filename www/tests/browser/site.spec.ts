import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, relative, resolve } from 'node:path';
import { excuse, expect, test } from '../support/fixtures';
import { python, WWW } from '../support/programs';
import { digestOf, filesIn, simulatedFolder } from '../support/samples';
import type { Host } from '../support/server';

test.describe('with its service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('the site picks up a new version, and then works offline, readers and all', async ({
    visit,
    page,
    host,
  }, info) => {
    const versions = () => page.evaluate(() => caches.keys());
    await visit.open();
    await page.waitForFunction(() => navigator.serviceWorker.controller);

    const newer = info.outputPath('newer');
    cpSync(join(WWW, 'dist'), newer, { recursive: true });
    const edit = (file: string, from: string, to: string) =>
      writeFileSync(join(newer, file), readFileSync(join(newer, file), 'utf8').replace(from, to));
    edit('index.html', '<html', '<html data-newer="yes"');
    edit('service-worker.js', '"version":"', '"version":"newer');
    host.folder = newer;
    await page.reload();
    await visit.ready();
    await expect(page.locator('html')).toHaveAttribute('data-newer', 'yes');
    await expect.poll(versions).toHaveLength(2);
    await expect
      .poll(() =>
        page.evaluate(() =>
          navigator.serviceWorker.ready.then(({ installing, waiting }) => !installing && !waiting),
        ),
      )
      .toBe(true);

    host.stop();
    await page.reload();
    await visit.ready();
    await expect(page.locator('html')).toHaveAttribute('data-newer', 'yes');
    expect(await visit.summaryOf('Clean map')).toContain('highest');
    await visit.drop([digestOf(simulatedFolder())]);
    await expect(page.locator('.caption')).toContainText('O3_H1L1');
  });
});

/** The module with its memory limited to `pages` of 64 kB, as on a device that has no more to give. */
function withMemoryLimit(module: Buffer, pages: number): Buffer {
  const MEMORY_SECTION = 5;
  for (let start = 8; ; ) {
    let [size, at] = [0, start + 1];
    for (let shift = 0; shift === 0 || module[at - 1] & 0x80; shift += 7)
      size |= (module[at++] & 0x7f) << shift;
    if (module[start] === MEMORY_SECTION) {
      const limits = [1, 1, ...module.subarray(at + 2, at + size), 0x80 | (pages & 0x7f), pages >> 7];
      return Buffer.concat([
        module.subarray(0, start),
        Buffer.from([MEMORY_SECTION, limits.length, ...limits]),
        module.subarray(at + size),
      ]);
    }
    start = at + size;
  }
}

function limitMemory(host: Host, module: string, pages: number): void {
  const [path] = filesIn(host.folder, '.wasm').filter((file) => basename(file).startsWith(module));
  host.answers.set(relative(host.folder, path), (response) =>
    response.end(withMemoryLimit(readFileSync(path), pages)),
  );
}

test('a reader that traps gets a message that names the file, and the next file is read', async ({
  visit,
  host,
  page,
}, info) => {
  const [large, small] = [info.outputPath('large.fits'), info.outputPath('small.fits')];
  python(
    '[healpy.write_map(file, numpy.ones(12 * nside**2), dtype="f4") for file, nside in zip(args, (256, 4))]',
    large,
    small,
  );
  limitMemory(host, 'full', 140);
  await visit.open();
  await visit.drop([large], 'error');
  await expect(visit.alert()).toContainText('large.fits: a file is damaged, or too large');
  await visit.drop([small]);
  await expect(page.locator('.caption')).toContainText('small.fits');
});

test('a worker that runs out of memory gets a message, and the painting is kept', async ({
  visit,
  host,
  faults,
}) => {
  limitMemory(host, 'core', 900);
  await visit.open();
  await visit.press('Paint');
  await visit.drag('True sky', [0.3, 0.3]);
  const painted = await visit.summaryOf('Clean map');
  await visit.page.getByRole('radio', { name: '16' }).click();
  await expect(visit.alert()).toContainText(/ran out of memory.*lower the resolution/);
  await visit.choose('Resolution (nside)', '8');
  expect(await visit.summaryOf('Clean map')).toBe(painted);
  excuse(faults, /AllocError/);
});

test('a module that fails to download can be tried again', async ({ visit, page, host, faults }) => {
  for (const path of filesIn(host.folder, '.wasm'))
    host.answers.set(relative(host.folder, path), (response) => response.writeHead(503).end());
  await page.goto(host.url);
  await visit.ready('error');
  await expect(visit.alert().first()).toContainText('could not be downloaded');
  host.answers.clear();
  await visit.button('Try again').first().click();
  await expect(visit.figure('One merger')).toHaveAttribute('aria-label', /Two recordings/);
  excuse(faults, /503/);
});

test('no built file holds a path of the machine that built it', () => {
  const files = filesIn(join(WWW, 'dist'));
  expect(files.filter((file) => file.endsWith('.wasm'))).toHaveLength(3);
  for (const file of files) {
    const text = readFileSync(file, 'latin1');
    const paths = [`${homedir()}/`, `${resolve(WWW, '..')}/`, '.cargo/', '.rustup/', 'registry/src', '/usr/'];
    expect(
      paths.filter((path) => text.includes(path)),
      file,
    ).toEqual([]);
  }
});
