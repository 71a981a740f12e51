import { processorName } from '../../src/nodes/protocol.js';
import { TapProcessor } from '../tap.js';

registerProcessor(processorName('tap'), TapProcessor);
