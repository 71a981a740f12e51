import { abortable, dispose } from '../../runtime/abort.js';
import { checkKeys } from '../../runtime/check.js';
import { rawContext, type AnyContext } from '../link/context.js';
import { openClipPlayer, type PlayerNode } from './clip-player.js';
import { CLIP_KEYS, STREAM_KEYS, commonKeys, type PlayerOptions, type StreamPlayerOptions } from './player-options.js';
import { openStreamPlayer, type StreamPlayerNode } from './stream-player.js';

/** Makes a node that plays a clip at any pitch and speed. */
export function createPlayer<Context extends AnyContext>(
  context: Context,
  options: PlayerOptions,
): Promise<PlayerNode<Context>>;
/** Makes a node that plays a stream at any pitch and speed. */
export function createPlayer<Context extends AnyContext>(
  context: Context,
  options: StreamPlayerOptions,
): Promise<StreamPlayerNode<Context>>;
export async function createPlayer(
  context: AnyContext,
  options: PlayerOptions | StreamPlayerOptions,
): Promise<unknown> {
  rawContext(context);
  checkKeys('options', options, [...commonKeys(), ...CLIP_KEYS, ...STREAM_KEYS]);
  if (!('stream' in options))
    return abortable(options, async () => (await openClipPlayer(context, options)).node, dispose);
  const stream: unknown = options.stream;
  if (stream !== true) throw new TypeError('stream must be true, or be left out in favour of buffer');
  return abortable(options, () => openStreamPlayer(context, options), dispose);
}
