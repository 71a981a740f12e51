// Moves sound between signals and spectra, in every active channel.
import { overlapAddInverse, windowedRealFft } from '../real-fft';
import { bytes } from '../vector';
import { blocksEnd, firstBlock, row } from './layout';

export function analyse(fft: usize, signal: usize, window: usize, first: i32, length: i32, spectrum: usize): void {
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
    const block = load<usize>(entry);
    windowedRealFft(fft, block + signal, window, first, length, block + spectrum, block + spectrum + row);
  }
}

export function overlapAdd(fft: usize, spectrum: usize, window: usize, first: i32, length: i32, signal: usize): void {
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
    const block = load<usize>(entry);
    overlapAddInverse(fft, block + spectrum, block + spectrum + row, window, first, length, block + signal);
  }
}

export function copySamples(to: usize, from: usize, count: i32): void {
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4) {
    memory.copy(load<usize>(entry) + to, load<usize>(entry) + from, bytes(count));
  }
}

export function clearSamples(samples: usize, count: i32): void {
  for (let entry = firstBlock(); entry < blocksEnd; entry += 4)
    memory.fill(load<usize>(entry) + samples, 0, bytes(count));
}
