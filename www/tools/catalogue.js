// Usage: node catalogue.js SITE [FOLDER]. Copies the folder's digests into the built site, and lists them.
// RECORD_URL names a record from which the page downloads the O1–O3 data, in place of Zenodo's.

import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeDigest, initSync } from '../wasm/core.js';

function describe(path) {
  try {
    const bytes = readFileSync(path);
    return { path, bytes: bytes.length, facts: describeDigest(bytes) };
  } catch (error) {
    throw new Error(`${path}: ${error.message}`);
  }
}

function digestsIn(folder) {
  initSync({ module: readFileSync(new URL('../wasm/core_bg.wasm', import.meta.url)) });
  const names = readdirSync(folder).filter((name) => name.endsWith('.skyhum') && !name.startsWith('.'));
  if (names.length === 0) throw new Error(`${folder} has no .skyhum file; make them with \`skyhum digest\``);
  const digests = names.sort().map((name) => describe(join(folder, name)));
  for (const digest of digests) {
    const first = digests.find(({ facts }) => facts.input.blake3 === digest.facts.input.blake3);
    if (first !== digest) throw new Error(`${first.path} and ${digest.path} hold the same data; keep one`);
  }
  return digests;
}

function writeCatalogue(site, folder) {
  const digests = (folder ? digestsIn(folder) : []).map(({ path, ...listing }) => {
    // A name from the hash needs no escaping in an address, and stays right in old links.
    const file = `data/${listing.facts.input.blake3.slice(0, 16)}.skyhum`;
    mkdirSync(join(site, 'data'), { recursive: true });
    copyFileSync(path, join(site, file));
    return { file, ...listing };
  });
  const record = process.env.RECORD_URL?.replace(/\/+$/, '') || undefined;
  if (record && !/^https?:\/\//.test(record))
    throw new Error(`RECORD_URL must start with https://: ${record}`);
  writeFileSync(join(site, 'catalogue.json'), `${JSON.stringify({ digests, record })}\n`);
  console.log(`skyhum: the site is in ${site}, with ${digests.length} data sets in its catalogue`);
}

try {
  writeCatalogue(...process.argv.slice(2));
} catch (error) {
  console.error(`skyhum: ${error.message}`);
  process.exit(1);
}
