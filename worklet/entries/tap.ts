import { processorName } from '../../src/nodes/link/protocol.js';
import { TapProcessor } from '../tap.js';

registerProcessor(processorName('tap'), TapProcessor);
