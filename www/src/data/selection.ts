/** Which data the Data view's job names. */

import { batch } from '@preact/signals';
import type { Input } from '../generated/skyhum';
import { dismiss } from '../state/activity';
import { dataJob, replaceJob, setJob, setView } from '../state/store';
import { follow } from './following';
import { type DataSet, dataSets, hashOf, inputOf, isNamedBy, missingInputs } from './library';

export function chooseInputs(data: Input[]): void {
  const { example: _example, ...job } = dataJob.peek();
  replaceJob('data', { ...job, data });
}

export function chooseExample(): void {
  const whole = { data: undefined, f_min: undefined, f_max: undefined };
  batch(() => {
    setJob({ ...whole, example: 'gw150914' }, 'data');
    setView({ isDeclinationFirst: false });
  });
}

export function isTicked(dataSet: DataSet): boolean {
  return dataJob.value.data?.some((input) => isNamedBy(input, dataSet)) ?? false;
}

/** An input that a link still waits for has no box of its own to untick, so it goes too. */
function tickedBesides(sets: readonly DataSet[]): Input[] {
  const others = dataSets.peek().filter((other) => !sets.some((each) => hashOf(each) === hashOf(other)));
  return (dataJob.peek().data ?? []).filter((input) => others.some((other) => isNamedBy(input, other)));
}

export function setTicked(dataSet: DataSet, isWanted: boolean): void {
  batch(() => {
    chooseInputs([...tickedBesides([dataSet]), ...(isWanted ? [inputOf(dataSet)] : [])]);
    if (isWanted) follow(dataSets.peek().filter(isTicked));
  });
}

export function untick(hashes: readonly string[]): void {
  const { data = [] } = dataJob.peek();
  const others = data.filter(({ blake3 = '' }) => !hashes.includes(blake3));
  if (others.length < data.length) chooseInputs(others);
}

/** Has the job name these data sets as they now are, if it names them at all. */
export function renew(sets: readonly DataSet[]): void {
  const renewed = (input: Input) => {
    const dataSet = sets.find((each) => isNamedBy(input, each));
    return dataSet ? inputOf(dataSet) : input;
  };
  if (sets.some(isTicked)) chooseInputs((dataJob.peek().data ?? []).map(renewed));
}

/** Data of one pair may hold the same measurements, unless their names tell of different runs. */
function canCombine(first: Input, second: Input): boolean {
  const [run, otherRun] = [first, second].map(({ name }) => name.match(/^O\d[a-c]?(?=_)/)?.[0]);
  const areRunsApart = run && otherRun && !run.startsWith(otherRun) && !otherRun.startsWith(run);
  const areApart = first.settings?.pair !== second.settings?.pair || Boolean(areRunsApart);
  const areAlike = first.simulated === second.simulated && !first.null_run === !second.null_run;
  return areApart && first.name !== second.name && areAlike;
}

/** Maps data sets that were just opened with the ticked ones that suit them, unless a link was `waiting`. */
export function adopt(opened: DataSet[], waiting: Input[], wereDropped = false): void {
  const inputs = opened.map(inputOf);
  for (const { name } of inputs) dismiss(`download ${name}`);
  if (waiting.length === 0) {
    const others = tickedBesides(opened).filter((other) => inputs.every((input) => canCombine(input, other)));
    chooseInputs([...others, ...inputs]);
    follow(dataSets.peek().filter(isTicked), wereDropped);
    return;
  }
  follow(opened);
  const missing = missingInputs({ ...dataJob.peek(), data: waiting });
  // A link that has only a name does not know whether the data of that name are simulated.
  renew(opened.filter((each) => waiting.some((input) => !input.blake3 && isNamedBy(input, each))));
  const [wanted, given] = [missing[0], opened[0]?.facts.input];
  if (missing.length < waiting.length || !wanted || !given) return;
  const [givenHash, wantedHash] = [given, wanted].map(({ blake3 }) => blake3?.slice(0, 12));
  const cause = missing.some(({ blake3 }) => blake3 === given.blake3)
    ? 'it was digested with other notches. Open the folded file'
    : `its hash starts ${givenHash}, and that of ${wanted.name} starts ${wantedHash}. Open the right file`;
  throw new Error(`${given.name} is not the data that the link names: ${cause}, or tick this one to map it.`);
}
