// Runs Graphviz off the page's thread: DOT in, coordinates out.

import { instance } from '@viz-js/viz';
import { errorText } from '../../src/wording';
import type { Reply } from './layouter';

const graphviz = instance();

async function layOut(dot: string): Promise<Reply> {
  try {
    return { json: (await graphviz).renderString(dot, { format: 'json0' }) };
  } catch (error) {
    return { error: errorText(error) };
  }
}

self.addEventListener('message', ({ data }: MessageEvent<string>) => {
  void layOut(data).then((reply) => self.postMessage(reply));
});
