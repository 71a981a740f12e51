import { processorName } from '../../src/nodes/protocol.js';
import { ShifterProcessor } from '../shifter.js';

registerProcessor(processorName('shifter'), ShifterProcessor);
