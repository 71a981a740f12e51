import { processorName } from '../../src/nodes/protocol.js';
import { RecorderProcessor } from '../recorder.js';

registerProcessor(processorName('recorder'), RecorderProcessor);
