import { nextTurn } from '../ui/turns';
import { pixelAt } from './healpix';
import { type Camera, projectionOf } from './projection';

const SLICE_MS = 8;
const TABLES_KEPT = 8;
const tables = new Map<string, Promise<Uint32Array>>();

/** The HEALPix pixel behind each screen pixel. Maps of one size share a table, and new values reuse it. */
export function pixelTable(
  camera: Camera,
  nside: number,
  width: number,
  height: number,
): Promise<Uint32Array> {
  const key = JSON.stringify([camera, nside, width, height]);
  const table = tables.get(key) ?? buildTable(camera, nside, width, height);
  tables.delete(key);
  tables.set(key, table);
  for (const old of [...tables.keys()].slice(0, -TABLES_KEPT)) tables.delete(old);
  return table;
}

async function buildTable(camera: Camera, nside: number, width: number, height: number) {
  const projection = projectionOf(camera);
  const table = new Uint32Array(width * height);
  let sliceEnd = performance.now() + SLICE_MS;
  for (let row = 0; row < height; row++) {
    const directionAt = projection.row(1 - (2 * row + 1) / height);
    for (let column = 0; column < width; column++) {
      table[row * width + column] = pixelAt(nside, directionAt((2 * column + 1) / width - 1));
    }
    if (performance.now() > sliceEnd) {
      await nextTurn();
      sliceEnd = performance.now() + SLICE_MS;
    }
  }
  return table;
}

export function paintTable(table: Uint32Array, colours: Uint32Array, width: number): ImageData {
  const image = new ImageData(width, table.length / width);
  const out = new Uint32Array(image.data.buffer);
  for (let index = 0; index < table.length; index++) out[index] = colours[table[index] ?? 0] ?? 0;
  return image;
}
