import { processorName } from '../src/nodes/protocol.js';
import { PlayerProcessor } from './player.js';
import { RecorderProcessor } from './recorder.js';
import { ShifterProcessor } from './shifter.js';
import { TapProcessor } from './tap.js';
import { VocoderProcessor } from './vocoder.js';

// Two copies of this build on one page may both load into a context, and a name can be registered only once.
const loaded = Symbol.for(processorName('shifter'));
if (!(loaded in globalThis)) {
  Reflect.set(globalThis, loaded, true);
  registerProcessor(processorName('shifter'), ShifterProcessor);
  registerProcessor(processorName('player'), PlayerProcessor);
  registerProcessor(processorName('recorder'), RecorderProcessor);
  registerProcessor(processorName('vocoder'), VocoderProcessor);
  registerProcessor(processorName('tap'), TapProcessor);
}
