import { readFileSync, writeFileSync } from 'node:fs';
import { excuse, expect, test } from '../support/fixtures';
import { python } from '../support/programs';
import { filesIn, linkTo, simulatedFolder } from '../support/samples';

const TRIALS = 12;

/** Park and Miller's generator, as whole numbers below a limit. */
function seeded(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

/** Each kind of file, and how many of its first bytes say how to read the rest. */
const KINDS: Record<string, () => [Buffer, number]> = {
  'skyhum’s HDF5': () => [readFileSync(filesIn(simulatedFolder(), '.hdf5')[0]), 1200],
  'h5py’s chunked HDF5': () => {
    const [source, path] = [filesIn(simulatedFolder(), '.hdf5')[0], test.info().outputPath('chunked.hdf5')];
    const copy = 'new.create_dataset(name, data=old[name][:40], compression="gzip")';
    python(
      `[(new.attrs.update(old.attrs), [${copy}.name for name in old], new.close()) for old, new in [(h5py.File(args[0]), h5py.File(args[1], "w"))]]`,
      source,
      path,
    );
    return [readFileSync(path), 4000];
  },
  FITS: () => {
    const path = test.info().outputPath('sky.fits');
    python('healpy.write_map(args[0], numpy.ones(192), coord="C", dtype="f8")', path);
    return [readFileSync(path), 4400];
  },
};

// In WebAssembly a library's panic cannot be caught: it ends the worker, and the pool has to say why.
for (const [kind, make] of Object.entries(KINDS)) {
  test(`damage to ${kind} is harmless or gets a message that names the file`, async ({
    visit,
    page,
    faults,
  }) => {
    const [[clean, headerBytes], random] = [make(), seeded(150914)];
    await visit.open(linkTo({ nside: 4, alphas: [0], l_max: 0, simulation: { network: 'O1' } }));
    let refusals = 0;
    for (let trial = 0; trial < TRIALS; trial++) {
      const buffer = Buffer.from(clean);
      for (let flips = 1 + 2 * trial; flips > 0; flips--) buffer[8 + random(headerBytes)] = random(256);
      const name = `damaged-${trial}`;
      writeFileSync(test.info().outputPath(name), buffer);
      await page.locator('input[data-picks^=file]').first().setInputFiles(test.info().outputPath(name));
      if ((await visit.settled()) === 'ready') continue;
      await expect(visit.alert()).toContainText(name, { timeout: 1000 });
      refusals++;
    }
    expect(refusals).toBeGreaterThan(0);
    await visit.openFiles({ name: 'whole', buffer: clean, mimeType: 'application/octet-stream' });
    await expect(page.locator('.caption')).toContainText('whole');
    excuse(faults, /panicked/);
  });
}
