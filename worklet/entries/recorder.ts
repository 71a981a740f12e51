import { processorName } from '../../src/nodes/link/protocol.js';
import { RecorderProcessor } from '../recorder.js';

registerProcessor(processorName('recorder'), RecorderProcessor);
