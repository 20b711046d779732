import type { ComponentProps } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { SkyMap } from '../figures/SkyMap';
import { type Layer, type MapReport, UNITS } from '../generated/skyhum';
import { job, setView, view } from '../state/store';
import { RAW_LAYERS, SOLVED_LAYERS } from '../state/view';
import { Choices } from '../ui/controls';

/** For each layer: its button, its title, and what it is. */
const WORDS: Record<Layer, [string, string, string]> = {
  true: ['True', 'True sky', 'The sky that was put in.'],
  dirty: ['Dirty', 'Dirty map', 'What the detectors record: the sky blurred by their beam, plus noise.'],
  radiometer: [
    'Radiometer',
    'Radiometer',
    'The power of a point source in each pixel, if it were alone on the sky.',
  ],
  radiometer_sigma: ['Radiometer σ', 'Radiometer noise', 'The error of the radiometer.'],
  radiometer_snr: [
    'Point SNR',
    'Radiometer SNR',
    'How far a lone point source in each pixel would stand above the noise.',
  ],
  clean: ['Clean', 'Clean map', 'The blur undone, as far as the kept modes allow.'],
  eigenmode: [
    'Eigenmodes',
    'Eigenmode map',
    'The usual clean map, in which noise and ripples go below zero.',
  ],
  snr: ['SNR', 'SNR map', 'The data in units of their noise, summed over the kept modes.'],
  sigma: ['σ', 'Noise σ of the clean map', 'The error of the clean map in each pixel.'],
  residual: ['Residual', 'Residual', 'The clean map less what the kept modes hold of the true sky, over σ.'],
};

export function layerTitle(layer: Layer): string {
  return WORDS[layer][1];
}

const UNSIGNED: readonly Layer[] = ['true', 'sigma', 'radiometer_sigma'];

type Props = Partial<
  Pick<
    ComponentProps<typeof SkyMap>,
    'title' | 'heading' | 'hint' | 'overlay' | 'onStroke' | 'colourKey' | 'marks'
  >
> & {
  map: (Pick<MapReport, 'layers'> & Partial<MapReport>) | null;
  /** The clean map of a fit that allows no negative power. */
  isNonnegative?: boolean;
  layer: Layer;
  /** Follows the layer's title. */
  detail?: string | undefined;
  /** The end of its scale, if it shares one. */
  reach?: number | undefined;
  /** It takes the colours of a map that goes below zero, to be compared with one. */
  isCompared?: boolean;
  /** It has no readout and no tools. */
  isBare?: boolean;
};

/** The last array for as long as new ones equal it: a new threshold leaves most maps as they are. */
function useUnchanged(values: Float64Array | undefined): Float64Array | undefined {
  const last = useRef(values);
  const isSame =
    values?.length === last.current?.length &&
    values?.every((value, pixel) => value === last.current?.[pixel]);
  if (!isSame) last.current = values;
  return last.current;
}

export function LayerMap({
  map,
  layer,
  detail,
  title,
  hint,
  isNonnegative = false,
  reach,
  isCompared,
  isBare,
  ...rest
}: Props) {
  const values = useUnchanged(map?.layers[layer]);
  const signed = isCompared || (!isNonnegative && !UNSIGNED.includes(layer));
  const shown = useMemo(
    () => (values ? { values, unit: UNITS[layer], signed, reach } : null),
    [values, layer, signed, reach],
  );
  const [name, meaning] = [title ?? WORDS[layer][1], WORDS[layer][2]];
  const summary = map?.summary;
  const isCoarse = summary && !summary.name.startsWith('band') && summary.nside < job.value.nside;
  const standing = isCoarse ? `A coarse preview at nside ${summary.nside}.` : (hint ?? meaning);
  return (
    <SkyMap
      title={detail ? `${name}, ${detail}` : name}
      layer={shown}
      hint={isBare ? undefined : standing}
      {...rest}
    />
  );
}

interface ChoiceProps {
  place: 'raw' | 'rawOfData' | 'solved';
  map: MapReport | null;
  detail?: string | undefined;
}

/** A map whose heading chooses its layer. */
export function ChosenMap({ place, map, detail }: ChoiceProps) {
  const hasTruth = job.value.simulation !== undefined;
  const layers: readonly Layer[] =
    place === 'solved' ? SOLVED_LAYERS.filter((layer) => hasTruth || layer !== 'residual') : RAW_LAYERS;
  const layer = layers.includes(view.value[place]) ? view.value[place] : 'clean';
  const heading = (
    <Choices
      label={place === 'solved' ? 'Map after inversion' : 'Map before inversion'}
      hideLabel
      value={layer}
      options={layers.map((value) => ({ value, label: WORDS[value][0] }))}
      onChange={(value) => setView({ [place]: value })}
    />
  );
  return (
    <LayerMap
      map={map}
      layer={layer}
      heading={heading}
      detail={detail}
      hint={detail && `${detail}. ${WORDS[layer][2]}`}
    />
  );
}
