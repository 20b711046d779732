/** The labels of figures. They stand apart so that Explore does not download the story and the lessons. */

export const FIGURE_WORDS = {
  line: 'Keep all above',
  measured: 'Strength',
  earth: 'The Earth',
  overlap: 'Overlap',
  spread: 'Point spread in the dirty map',
  mode: 'The weakest mode that is kept',
  peak: (snr: string) => `Peak: ${snr} × noise`,
  modes: (kept: number) => `${kept} modes kept`,
  error: (sigma: string) => `Uncertainty: ${sigma}`,
};

export const BRUSH_WORDS = {
  brush: 'Brush',
  draw: 'Draw',
  erase: 'Erase',
  clear: 'Clear',
  size: 'Brush size',
};
