// The packaged extension in a real VS Code. Starting one is slow, so the tests share it.

import fs from 'node:fs';
import { after, before, describe, test } from 'node:test';
import { comparingTests } from './comparing-tests';
import { diagramTests } from './diagram-tests';
import { editingTests } from './editing-tests';
import { FILES } from './machines';
import { serverTests } from './server-tests';
import { testingTests, untrustedTestingTests } from './testing-tests';
import { type Scenario, Workbench } from './workbench';

const workbench = new Workbench({
  files: FILES,
  isTrusted: false,
  viewport: { width: 1400, height: 900 },
});

/** A test that leaves a picture in out/failures if it fails. */
const scenario: Scenario = (name, run) => {
  test(name, async () => {
    try {
      await run();
    } catch (error) {
      fs.mkdirSync('out/failures', { recursive: true });
      await workbench.page.screenshot({ path: `out/failures/${name.replace(/\W+/g, '-')}.png` });
      // The later tests may be doomed too, and should not each wait in full.
      workbench.page.setDefaultTimeout(10_000);
      throw error;
    }
  });
};

describe('VS Code', () => {
  before(() => workbench.start());
  after(() => workbench.stop());
  editingTests(workbench, scenario);
  diagramTests(workbench, scenario);
  untrustedTestingTests(workbench, scenario);
  // The last of these trusts the workspace.
  serverTests(workbench, scenario);
  testingTests(workbench, scenario);
  comparingTests(workbench, scenario);
});
