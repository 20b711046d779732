import { readers } from '../engine/pools';
import { save } from '../ui/save';
import { SHARING } from '../words/frame';
import { shownJob } from './store';
import { work } from './work';

/** Takes the place of a link that is too long. */
export const SAVE_JOB_FILE = {
  label: SHARING.saveJobFile,
  run: () =>
    work({ topic: 'job file', label: SHARING.savingJobFile }, async (running) =>
      save('job.toml', await readers.run('jobFile', [shownJob.peek()], running)),
    ),
};
