import { processorName } from '../../src/nodes/link/protocol.js';
import { PlayerProcessor } from '../player.js';

registerProcessor(processorName('player'), PlayerProcessor);
