// The microphone that the user has chosen. All the pages use it, and it is remembered.
import { openMicrophone, type MicrophoneNode } from 'rephase';
import { element } from './dom.js';
import { failure, warning, type Notice } from './status.js';

/** Its value is a device's id. Another kind of value needs another key. */
const KEY = 'rephase-demo/microphone/1';
/** The library's words for these errors suit a user. Those for the others are for a developer. */
const PLAIN = ['NotAllowedError', 'NotFoundError', 'NotReadableError', 'SecurityError'];
const WOULD_NOT_START = 'The microphone would not start. Close other programs that use it, or plug it in again.';

export const MICROPHONE_LOST = failure('The microphone was lost: it was unplugged, or its permission was withdrawn.');
export const RECORDED_MUTED = warning('The microphone was muted, so the recording is silent for that time.');
const MICROPHONE_MUTED = warning('The microphone is muted, by the system or by its own switch.');

/** A browser that blocks storage throws. The choice then lasts as long as the page. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Empty for the system's choice. */
let chosen = withStorage((storage) => storage.getItem(KEY)) ?? '';
/** Fires `open` when a microphone has been opened, which is when browsers begin to name the devices. */
const news = new EventTarget();

export interface Microphone {
  node: MicrophoneNode;
  /** For a sentence. It holds the user's text. */
  name: string;
  /** What is wrong with it now, if anything is. */
  readonly notice: Notice | false;
  readonly lost: boolean;
  readonly muted: boolean;
}

/** Opens the chosen microphone, or the system's if that one is gone. Closing the context releases it. */
export async function openChosenMicrophone(context: AudioContext): Promise<Microphone> {
  let [standsIn, lost] = [false, false];
  const node = await openMicrophone(context, { deviceId: chosen || undefined })
    .catch((error: unknown) => {
      standsIn = chosen !== '' && ['OverconstrainedError', 'NotFoundError'].includes((error as Error).name);
      if (standsIn) return openMicrophone(context);
      throw error;
    })
    .catch((cause: unknown) => {
      throw PLAIN.includes((cause as Error).name) ? cause : new Error(WOULD_NOT_START, { cause });
    });
  news.dispatchEvent(new Event('open'));
  const [track] = node.mediaStream.getAudioTracks();
  const name = node.label ? `“${node.label}”` : 'the microphone';
  node.addEventListener('ended', () => (lost = true));
  return {
    node,
    name,
    get notice() {
      if (lost) return MICROPHONE_LOST;
      if (track.muted) return MICROPHONE_MUTED;
      return standsIn && warning(`The microphone that you chose is not connected, so ${name} is used.`);
    },
    get lost() {
      return lost;
    },
    get muted() {
      return track.muted;
    },
  };
}

export function createMicrophoneMenu(onChange: () => void): HTMLElement {
  const menu = element('select', { ariaLabel: 'Device' });
  // An insecure page has none.
  const devices = navigator.mediaDevices as MediaDevices | undefined;

  function show(all: MediaDeviceInfo[]): void {
    const options = all
      .filter(({ kind, deviceId }) => kind === 'audioinput' && deviceId !== '' && deviceId !== 'default')
      .map(({ label, deviceId }, i) => new Option(label || `Microphone ${i + 1}`, deviceId));
    if (chosen && !options.some(({ value }) => value === chosen)) options.push(new Option('Your last choice', chosen));
    menu.replaceChildren(new Option('System default', ''), ...options);
    menu.value = chosen;
  }
  const list = (): void => void devices?.enumerateDevices().then(show, () => undefined);

  menu.addEventListener('change', () => {
    chosen = menu.value;
    withStorage((storage) => storage.setItem(KEY, chosen));
    onChange();
  });
  devices?.addEventListener('devicechange', list);
  news.addEventListener('open', list);
  show([]);
  list();
  return menu;
}
