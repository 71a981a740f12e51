import { processorName } from '../../src/nodes/link/protocol.js';
import { VocoderProcessor } from '../vocoder.js';

registerProcessor(processorName('vocoder'), VocoderProcessor);
