// The packaged extension in a real VS Code. docs/vscode.md says how to run and add scenarios.

import { runScenarios } from './harness/scenario';
import './scenarios/any-diagram';
import './scenarios/comparing';
import './scenarios/diagram';
import './scenarios/diagram-models';
import './scenarios/editing';
import './scenarios/server';
import './scenarios/testing';

runScenarios(process.argv.slice(2));
