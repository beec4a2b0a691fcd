// The page's one layout worker.

import { Layouter } from './layouter';

let workerUrl: string | undefined;

export const layouter = new Layouter(async () => {
  workerUrl ??= URL.createObjectURL(await (await fetch(document.body.dataset.worker ?? '')).blob());
  return new Worker(workerUrl);
});
