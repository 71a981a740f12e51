export * as standardized from 'standardized-audio-context';
export * as Tone from 'tone';
