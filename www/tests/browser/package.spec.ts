/** The npm package, as someone who installed it has it. */

import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { expectFrozen, SAMPLES } from '../support/frozen';
import { differences, readFits, readJson, skyhum, WWW, worst } from '../support/programs';
import { digestOf, simulatedFolder } from '../support/samples';
import { Host } from '../support/server';

const ROOT = join(WWW, '..');

/** A folder that was empty, and now has the tarball of `npm pack` installed. */
function installed(): string {
  const folder = test.info().outputPath('project');
  mkdirSync(folder, { recursive: true });
  // Without a manifest here, npm would install into the nearest folder above that has one.
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  const npm = (...args: string[]) =>
    execFileSync('npm', [...args, '--offline', '--silent'], { cwd: folder, encoding: 'utf8' });
  npm('install', `./${npm('pack', join(ROOT, 'pkg')).trim()}`, '--no-audit', '--no-fund');
  return folder;
}

function node(folder: string, ...args: string[]): string {
  return execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
}

function checkTypes(folder: string, ...scripts: string[]): void {
  const options = ['--ignoreConfig', '--noEmit', '--checkJs', '--module', 'nodenext', '--types', 'node'];
  const typeRoots = ['--typeRoots', join(WWW, 'node_modules/@types')];
  execFileSync(join(WWW, 'node_modules/.bin/tsc'), [...options, ...typeRoots, ...scripts], {
    cwd: folder,
    stdio: 'inherit',
  });
}

function scriptOf(page: string): string {
  return [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms)]
    .map(([, code]) => code)
    .join('\n');
}

test('the Node example maps a digest to the command line’s numbers', () => {
  const [folder, digest] = [installed(), digestOf(simulatedFolder())];
  const printed = node(folder, 'node_modules/skyhum/examples/node.js', digest);
  const native = skyhum(test.info().outputPath('native'), 'map', digest, '--alpha', '2/3', '--nside', '8');
  const summary = readJson(native, 'summary.json');
  expect(differences(readJson(folder, 'summary.json'), summary)).toEqual([]);
  expect(printed).toContain(`in pixel ${summary.maps[0].peaks.radiometer.pixel}`);
  const [ours, theirs] = readFits(...[folder, native].map((each) => join(each, summary.maps[0].fits)));
  expect(worst(ours.clean, theirs.clean, (pixel) => theirs.sigma[pixel])).toBeLessThan(0.01);
  expect(readJson(ROOT, 'pkg/package.json').version).toBe(summary.skyhum);
});

test('the browser example finds its source', async ({ page }) => {
  const host = await new Host(join(installed(), 'node_modules/skyhum')).start();
  await page.goto(`${host.url}examples/browser.html`);
  await expect(page.locator('output')).toHaveText(/^Found/);
  const [ra, dec] = (await page.locator('output').innerText()).match(/[\d.]+/g).map(Number);
  expect(Math.hypot(ra - 70, dec - 25)).toBeLessThan(3);
  host.stop();
});

test('the scripts of the manual run, and agree with the types', () => {
  const [folder, data] = [installed(), simulatedFolder()];
  cpSync(data, join(folder, 'data'), { recursive: true });
  const pages = { 'manual.js': 'docs/javascript.md', 'readme.js': 'pkg/README.md' };
  for (const [script, page] of Object.entries(pages)) {
    writeFileSync(join(folder, script), scriptOf(page));
    expect(node(folder, script)).not.toMatch(/^$|undefined|NaN/);
  }
  writeFileSync(
    join(folder, 'wrong.ts'),
    `import { load } from 'skyhum';
    // @ts-expect-error: there is no such sky
    (await load()).open().map({ simulation: { sky: { kind: 'cloud' } } });`,
  );
  checkTypes(folder, ...Object.keys(pages), 'wrong.ts');
});

test('wrong input throws an error that names the cause, and the next call works', () => {
  const calls = {
    'skyhum.open([new Uint8Array(99)])': 'digest',
    'skyhum.open(new Uint8Array(99))': 'an array of digests',
    'skyhum.open().map({ nsides: 4 })': 'unknown field `nsides`',
    'skyhum.open().map({ simulation: {}, f_min: NaN })': 'f_min is NaN',
    'skyhum.open().map({ simulation: {}, nside: 32 })': 'past the limit of 16',
    'skyhum.digest({ "a.hdf5": "text" })': 'a.hdf5: give its bytes',
    'skyhum.toLink({ nside: 3 })': 'nside',
    'skyhum.fromLink("#v1.AAAA")': 'damaged',
    'closed.map({ simulation: {} })': 'closed',
  };
  const script = `const skyhum = await (await import('skyhum')).load();
    const closed = skyhum.open();
    closed.close();
    for (const call of [${Object.keys(calls).map((call) => `() => ${call}`)}]) {
      try { call(); console.log('no error'); } catch ({ message }) { console.log(message); }
    }
    console.log(skyhum.open().map({ example: 'gw150914', nside: 4 }).maps[0].summary.name);`;
  expect(node(installed(), '--input-type=module', '--eval', script).trim().split('\n')).toEqual([
    ...Object.values(calls).map((cause) => expect.stringContaining(cause)),
    'alpha_0',
  ]);
});

test('a program written for the release agrees with the types, and gives its released results', () => {
  const folder = installed();
  cpSync(join(WWW, 'tests/support/released-program.js'), join(folder, 'program.js'));
  checkTypes(folder, 'program.js');
  expectFrozen('npm/program.json', JSON.parse(node(folder, 'program.js', SAMPLES)));
});

test('as in the release, the module loads from its bytes or URL, and a worker reads a Blob', async ({
  page,
}) => {
  const folder = installed();
  for (const module of ['bytes', 'new WebAssembly.Module(bytes)']) {
    const script = `import { readFileSync } from 'node:fs';
      import { load } from 'skyhum';
      const bytes = readFileSync(new URL(import.meta.resolve('skyhum/skyhum.wasm')));
      console.log((await load(${module})).toLink({ example: 'gw150914' }));`;
    expect(node(folder, '--input-type=module', '--eval', script)).toMatch(/^#v1\./);
  }

  cpSync(join(SAMPLES, 'folded_v1.hdf5'), join(folder, 'folded.hdf5'));
  cpSync(join(folder, 'node_modules/skyhum/built/full_bg.wasm'), join(folder, 'moved.wasm'));
  rmSync(join(folder, 'node_modules/skyhum/built/full_bg.wasm'));
  writeFileSync(join(folder, 'index.html'), '<title>A user’s page</title>');
  writeFileSync(
    join(folder, 'worker.js'),
    `import { load } from './node_modules/skyhum/built/index.js';
    const blob = await (await fetch('folded.hdf5')).blob();
    load('moved.wasm').then((skyhum) => skyhum.digest({ 'folded.hdf5': blob })[0].facts).catch(String).then(postMessage);`,
  );
  const host = await new Host(folder).start();
  await page.goto(host.url);
  const facts = await page.evaluate(
    () =>
      new Promise((resolve) => {
        new Worker('worker.js', { type: 'module' }).onmessage = ({ data }) => resolve(data);
      }),
  );
  host.stop();
  expectFrozen('npm/blob.json', facts);
});
