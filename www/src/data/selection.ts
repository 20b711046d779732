/** Which data the Data view's job names. */

import type { Input } from '../generated/skyhum';

import { dataJob, replaceJob, setJob } from '../state/store';
import { type DataSet, dataSets, inputOf, isNamedBy, missingInputs } from './library';

export function chooseInputs(data: Input[]): void {
  const { example: _example, ...job } = dataJob.peek();
  replaceJob('data', { ...job, data });
}

export function chooseExample(): void {
  const whole = { data: undefined, f_min: undefined, f_max: undefined };
  setJob({ ...whole, example: 'gw150914' }, 'data');
}

export function setTicked(dataSet: DataSet, isTicked: boolean): void {
  // An input that a link still waits for has no box of its own to untick, so it goes too.
  const others = (dataJob.peek().data ?? []).filter((input) =>
    dataSets.peek().some((other) => other !== dataSet && isNamedBy(input, other)),
  );
  chooseInputs(isTicked ? [...others, inputOf(dataSet)] : others);
}

/** Maps data sets that were just opened, unless a link was `waiting` for others. */
export function adopt(opened: DataSet[], waiting: Input[]): void {
  if (waiting.length === 0) {
    chooseInputs(opened.map(inputOf));
    return;
  }
  const missing = missingInputs({ ...dataJob.peek(), data: waiting });
  const [wanted, given] = [missing[0], opened[0]?.facts.input];
  if (missing.length < waiting.length || !wanted || !given) return;
  const [givenHash, wantedHash] = [given, wanted].map(({ blake3 }) => blake3?.slice(0, 12));
  const cause = missing.some(({ blake3 }) => blake3 === given.blake3)
    ? 'it was digested with other notches. Open the folded file'
    : `its hash starts ${givenHash}, and that of ${wanted.name} starts ${wantedHash}. Open the right file`;
  throw new Error(`${given.name} is not the data that the link names: ${cause}, or tick this one to map it.`);
}
