// Lays graphs out off the page's thread: sizes in, coordinates out.

import { instance } from '@viz-js/viz';
import { errorText } from '../../src/wording';
import { place } from '../overview/place';
import type { Job, Reply } from './layouter';

const graphviz = instance();

async function layOut(job: Job): Promise<Reply> {
  try {
    if (typeof job !== 'string') return { json: JSON.stringify(place(job)) };
    return { json: (await graphviz).renderString(job, { format: 'json0' }) };
  } catch (error) {
    return { error: errorText(error) };
  }
}

self.addEventListener('message', ({ data }: MessageEvent<Job>) => {
  void layOut(data).then((reply) => self.postMessage(reply));
});
