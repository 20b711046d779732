/** The library's messages name the program's options. These are the page's controls that do the same. */
const CONTROLS: [option: string, control: string][] = [
  [', as in --pygwb-frequencies 20,0.03125', ' in the fields for them'],
  ['--pygwb-frequencies', '“First frequency” with “Step”'],
  ['--pygwb-alpha', '“The file’s α”'],
  ['--pygwb-f-ref', '“The file’s f_ref”'],
  ['--pygwb-hubble', '“The file’s H₀”'],
  ['--threshold data', 'the threshold “From data”'],
  [' with --fixed-nside', ''],
  ['--band-alpha fit', '“Slope inside a band”'],
  ['to remove those too, give --notch auto as well', 'to use that list, remove your own'],
  ['--sky-frame', '“Frame”'],
  ['FILE#COLUMN', '“Column”'],
];

export function inPageWords(message: string): string {
  return CONTROLS.reduce((text, [option, control]) => text.replaceAll(option, control), message);
}
