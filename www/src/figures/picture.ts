import { contextOf, type Figure, font, PALETTES, paint, shownFigures } from './figure';

const CELL = 720;
const GAP = 32;
const TITLE = 30;
const LINE = 24;
const DENSITY = 2;

/**
 * The figures that are on the screen as one labelled PNG, on white and at one size whatever the window's.
 * Those in an element with `data-picture` are only in the picture of that `name`.
 */
export async function pictureOfFigures(caption: string, name?: string): Promise<Blob> {
  const figures = [...document.querySelectorAll('canvas')]
    .filter((canvas) => canvas.closest<HTMLElement>('[data-picture]')?.dataset.picture === name)
    .flatMap((canvas) => shownFigures.get(canvas) ?? []);
  const rows = figures.flatMap((_, index) => (index % 2 === 0 ? [figures.slice(index, index + 2)] : []));
  const rowHeight = (row: Figure[]) => TITLE + Math.max(...row.map((figure) => figure.height(CELL))) + GAP;
  const width = GAP + Math.min(2, figures.length) * (CELL + GAP);

  const sheet = document.createElement('canvas');
  const lines = wrap(contextOf(sheet), caption, width - 2 * GAP);
  const height = rows.reduce((sum, row) => sum + rowHeight(row), 2 * GAP + lines.length * LINE);
  const palette = PALETTES.light;
  paint(sheet, { width, height, density: DENSITY, palette }, (context) => {
    context.fillStyle = palette.paper;
    context.fillRect(0, 0, width, height);
  });

  const context = contextOf(sheet);
  context.scale(DENSITY, DENSITY);
  Object.assign(context, { fillStyle: palette.ink, textBaseline: 'top', font: font(17) });
  for (const [index, line] of lines.entries()) context.fillText(line, GAP, GAP + index * LINE);
  context.font = font(17, 600);
  let top = 2 * GAP + lines.length * LINE;
  for (const row of rows) {
    for (const [column, figure] of row.entries()) {
      const left = GAP + column * (CELL + GAP);
      const surface = { width: CELL, height: figure.height(CELL), density: DENSITY, palette };
      const cell = document.createElement('canvas');
      paint(cell, surface, await figure.prepare(surface));
      context.fillText(figure.title, left, top, CELL);
      context.drawImage(cell, left, top + TITLE, CELL, surface.height);
    }
    top += rowHeight(row);
  }
  const picture = await new Promise<Blob | null>((resolve) => sheet.toBlob(resolve));
  if (!picture) throw new Error('The browser could not make the picture. Close other tabs, then try again.');
  return picture;
}

function wrap(context: CanvasRenderingContext2D, text: string, width: number): string[] {
  context.font = font(17);
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && context.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
