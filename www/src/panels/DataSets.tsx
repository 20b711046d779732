import { type DataSet, dataSets, forget, hashOf } from '../data/library';
import { addNotches } from '../data/notches';
import { chooseExample, chooseInputs, isTicked, setTicked } from '../data/selection';
import { dataJob } from '../state/store';
import { Check, Fact } from '../ui/controls';
import { fileSize, hertz } from '../ui/numbers';
import { save } from '../ui/save';
import { list, pairName } from '../views/names';
import { Notes } from './Numbers';

/** A comb can have hundreds of teeth. */
const LINES_NAMED = 5;
const NOTCH_NAMES = { auto: 'The run’s list', none: 'None', o3: 'The O3 list', o1_o2: 'The O1 and O2 list' };

/** The data sets at hand, with a tick for each that is mapped. */
export function DataSets() {
  const isExample = dataJob.value.example !== undefined;
  return (
    <section id="data-sets" class="stack tight" aria-label="Data sets">
      <h2>Data sets to combine</h2>
      <ul class="list">
        <li>
          <Check
            label="GW150914 (built in)"
            value={isExample}
            onChange={(isWanted) => (isWanted ? chooseExample() : chooseInputs([]))}
          />
          <p class="note">
            The first black-hole merger that was heard, in Hanford and Livingston. Strain from GWOSC, CC BY
            4.0.
          </p>
        </li>
        {dataSets.value.map((dataSet) => (
          <Entry key={hashOf(dataSet)} dataSet={dataSet} />
        ))}
      </ul>
    </section>
  );
}

function Entry({ dataSet }: { dataSet: DataSet }) {
  const { facts, digest, bytes } = dataSet;
  const {
    input,
    segments,
    range_hz: [low, high],
    notched_bins: notched,
    notes,
  } = facts;
  const brief = `${pairName(input.settings?.pair ?? '')}, ${hertz(low)}–${hertz(high)} Hz, ${notched > 0 ? `${notched} ${notched === 1 ? 'bin' : 'bins'} notched` : 'no notches'}`;
  function remove() {
    if (isTicked(dataSet)) setTicked(dataSet, false);
    void forget(dataSet);
  }
  return (
    <li>
      <div class="row tight">
        <Check label={input.name} value={isTicked(dataSet)} onChange={(value) => setTicked(dataSet, value)} />
        {input.simulated && <span class="badge">Simulated</span>}
        {input.null_run && <span class="badge">Null run</span>}
        <span class="note fixed">{digest ? fileSize(bytes) : `${fileSize(bytes)} to download`}</span>
      </div>
      <Notes notes={notes} />
      <Lines dataSet={dataSet} />
      <details>
        <summary>{brief}</summary>
        <div class="stack tight">
          <dl class="facts">
            <Fact name="Segments">{segments}</Fact>
            <Fact name="Frequency step">{input.settings?.grid.step_hz} Hz</Fact>
            <Fact name="segDuration">{input.settings?.stride_s} s</Fact>
            <Fact name="winFactor">{input.settings?.window_factor.toFixed(6)}</Fact>
            <Fact name="bias">{input.settings?.bias.toFixed(6)}</Fact>
            <Fact name="Notches">
              {typeof input.notch === 'object'
                ? `${input.notch.intervals.length} in a list`
                : NOTCH_NAMES[input.notch ?? 'none']}
            </Fact>
            <Fact name="BLAKE3">
              <code>{input.blake3}</code>
            </Fact>
          </dl>
          {digest && (
            <div class="row">
              <button type="button" onClick={() => save(`${input.name}.skyhum`, digest.blob)}>
                Save digest
              </button>
              <button type="button" onClick={remove}>
                Remove from this browser
              </button>
            </div>
          )}
        </div>
      </details>
    </li>
  );
}

function Lines({ dataSet }: { dataSet: DataSet }) {
  const { lines = [] } = dataSet.facts;
  if (lines.length === 0) return null;
  const named = lines
    .slice(0, LINES_NAMED)
    .map(([low, high]) => `${Number(((low + high) / 2).toFixed(3))} Hz`);
  const more = lines.length > LINES_NAMED ? [`${lines.length - LINES_NAMED} more`] : [];
  return (
    <div class="row">
      <p class="note">
        The detectors stay in step all day at {list([...named, ...more])}. Such lines nearly always come from
        the instruments.
      </p>
      <button type="button" onClick={() => addNotches(dataSet, lines)}>
        Remove {lines.length === 1 ? 'this line' : `these ${lines.length} lines`}
      </button>
    </div>
  );
}
