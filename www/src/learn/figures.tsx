/** The figures that a lesson can call for: the story's and the other views' own, in plainer dress. */

import { computed, signal } from '@preact/signals';
import type { ComponentChildren, FunctionComponent } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { taskFor } from '../data/library';
import { Canvas } from '../figures/Canvas';
import { SkyMap } from '../figures/SkyMap';
import type { Layer, MapSummary } from '../generated/skyhum';
import { modeResource, overlap, overlapResource, spread, useEarth } from '../panels/beam';
import { IsotropicPlot } from '../panels/Isotropic';
import { LayerMap, layerTitle } from '../panels/LayerMap';
import { Modes } from '../panels/Modes';
import { reachOf } from '../sky/colours';
import { isPresenting } from '../state/mode';
import { resource } from '../state/resource';
import { runMaps, useMap } from '../state/results';
import { FIRST_VIEW } from '../state/view';
import { BearingFigure } from '../story/BearingFigure';
import { DayFigure } from '../story/DayFigure';
import { ListeningFigure } from '../story/listening';
import { MergerFigure } from '../story/merger';
import { Ladder } from '../story/RealFigure';
import { lessonHeight } from '../story/sketch';
import { significant } from '../ui/numbers';
import { FIGURE_WORDS } from '../words/figures';
import { SKY } from '../words/frame';
import { DAY, LISTENING } from '../words/story';
import type { FigureName, Step } from './lessons';
import { isUncovered, step } from './place';

export interface FigureProps {
  heading: ComponentChildren;
  /** It shows the step's start, which the controls have left. */
  isEarlier: boolean;
  isCompared: boolean;
}

const earlierView = computed(() => ({ ...FIRST_VIEW, ...step.value?.before.view }));

const earlierMaps = resource({
  topic: 'earlier maps',
  args: () => (step.value ? taskFor(step.value.before.job) : null),
  compute: runMaps,
});

const earlierOverlap = overlapResource('earlier overlap', () => {
  const { pair, hours, hertz } = earlierView.value;
  return [pair, hours, hertz];
});

const modesKept = signal(1);
const weakestMode = modeResource('weakest mode', () => modesKept.value - 1);

const titled = (title: string, isEarlier: boolean) => (isEarlier ? SKY.earlier(title) : title);

const MEASURES: Record<NonNullable<Step['measure']>, (map: MapSummary) => string> = {
  peak: ({ peaks }) => FIGURE_WORDS.peak(significant(peaks.radiometer.snr, 2)),
  modes: ({ modes_kept }) => FIGURE_WORDS.modes(modes_kept ?? 0),
  error: ({ omega }) => FIGURE_WORDS.error(significant(omega.sigma)),
};

function mapOf(layer: Layer): FunctionComponent<FigureProps> {
  return function LessonMap({ heading, isEarlier, isCompared }) {
    const [now, earlier] = [useMap(), earlierMaps.useValue()?.maps[0] ?? null];
    const map = isEarlier ? earlier : now;
    const measure = isCompared && step.value?.measure;
    // Dirty maps of two spectra have no unit in common, so each has its own scale.
    const reach = {
      true: reachOf(map?.layers.true),
      clean: reachOf(map?.layers.true),
      radiometer_snr: measure
        ? Math.max(reachOf(now?.layers[layer]), isUncovered.value ? reachOf(earlier?.layers[layer]) : 0)
        : undefined,
    }[layer as string];
    return (
      <>
        <LayerMap
          map={map}
          layer={layer}
          title={titled(layerTitle(layer), isEarlier)}
          heading={heading}
          reach={reach}
          colourKey="words"
          isCompared
          isBare
        />
        {measure && <p class="measure">{map ? MEASURES[measure](map.summary) : '…'}</p>}
      </>
    );
  };
}

function WeakestMode({ heading }: FigureProps) {
  const kept = useMap()?.summary.modes_kept ?? 1;
  useLayoutEffect(() => {
    modesKept.value = kept;
  }, [kept]);
  return (
    <SkyMap title={FIGURE_WORDS.mode} heading={heading} layer={weakestMode.useValue()} colourKey="words" />
  );
}

function Overlap({ heading, isEarlier }: FigureProps) {
  const [now, earlier] = [overlap.useValue(), earlierOverlap.useValue()];
  return (
    <SkyMap
      title={titled(FIGURE_WORDS.overlap, isEarlier)}
      heading={heading}
      layer={isEarlier ? earlier : now}
      colourKey="words"
    />
  );
}

function Spread({ heading }: FigureProps) {
  return (
    <SkyMap
      title={FIGURE_WORDS.spread}
      heading={heading}
      layer={spread.useValue()?.dirty ?? null}
      colourKey="words"
    />
  );
}

function Earth({ isEarlier }: FigureProps) {
  const { pair, hours } = isEarlier ? earlierView.value : ({} as Partial<typeof FIRST_VIEW>);
  return <Canvas figure={useEarth(titled(FIGURE_WORDS.earth, isEarlier), lessonHeight, pair, hours)} />;
}

/** For figures that have no heading of their own. */
function headed(Figure: FunctionComponent<FigureProps>): FunctionComponent<FigureProps> {
  return (props) => (
    <div class="map">
      <header>{props.heading}</header>
      <Figure {...props} />
    </div>
  );
}

const listening = (listened: number, hasHum: boolean) =>
  headed(({ isEarlier }) => (
    <ListeningFigure title={titled(LISTENING.title, isEarlier)} listened={listened} hasHum={hasHum} isSmall />
  ));
const rings = (turned: number) =>
  headed(({ isEarlier }) => <DayFigure title={titled(DAY.title, isEarlier)} turned={turned} isSmall />);

function Spectrum({ heading }: FigureProps) {
  const isAlone = step.value?.rows.length === 1;
  return <IsotropicPlot heading={heading} height={isAlone ? 340 : isPresenting.value ? 220 : 260} />;
}

export const FIGURES: Record<FigureName, FunctionComponent<FigureProps>> = {
  true: mapOf('true'),
  dirty: mapOf('dirty'),
  clean: mapOf('clean'),
  radiometer: mapOf('radiometer_snr'),
  modes: () => <Modes lessonHeight={isPresenting.value ? 150 : 190} />,
  mode: WeakestMode,
  earth: headed(Earth),
  overlap: Overlap,
  spread: Spread,
  spectrum: Spectrum,
  ladder: headed(() => <Ladder />),
  merger: headed(() => <MergerFigure isSmall />),
  noise: listening(20, false),
  shortListen: listening(5, true),
  longListen: listening(20, true),
  bearing: headed(() => <BearingFigure isSmall />),
  oneRing: rings(0),
  dayOfRings: rings(24),
};
