import { processorName } from '../../src/nodes/protocol.js';
import { PlayerProcessor } from '../player.js';

registerProcessor(processorName('player'), PlayerProcessor);
