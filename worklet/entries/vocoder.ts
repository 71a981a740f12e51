import { processorName } from '../../src/nodes/protocol.js';
import { VocoderProcessor } from '../vocoder.js';

registerProcessor(processorName('vocoder'), VocoderProcessor);
