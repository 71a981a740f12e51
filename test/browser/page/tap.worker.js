// Reads a tap until it has heard `frames` frames from the first sound on, and sends the first channel back.
import { readTap } from 'rephase';

onmessage = async ({ data: { handle, frames } }) => {
  const heard = [];
  for await (const [samples] of readTap(handle)) {
    for (const value of samples) if (heard.length > 0 || value !== 0) heard.push(value);
    if (heard.length >= frames) break;
  }
  postMessage(Float32Array.from(heard.slice(0, frames)));
};
