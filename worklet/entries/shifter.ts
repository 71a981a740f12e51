import { processorName } from '../../src/nodes/link/protocol.js';
import { ShifterProcessor } from '../shifter.js';

registerProcessor(processorName('shifter'), ShifterProcessor);
