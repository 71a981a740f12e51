// What the tests' `page.evaluate` callbacks find as globals. `load(name)` imports another module of this folder.
import * as rephase from 'rephase';
import * as measures from '../../support/measures.js';
import * as signals from '../../support/signals.js';
import * as graph from './graph.js';

const modules = import.meta.glob(['./*.js', '!./main.js', '!./graph.js', '!./*.worker.js']);
Object.assign(globalThis, { rephase, measures, signals, graph, load: (name) => modules[`./${name}.js`]() });
