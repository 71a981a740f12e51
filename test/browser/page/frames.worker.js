// Writes what it is sent into a stream, and says when all of it is in.
import { openStream } from 'rephase';

onmessage = async ({ data: { handle, writes } }) => {
  const writer = openStream(handle);
  for (const arrays of writes) await writer.write(arrays);
  await writer.end();
  postMessage('done');
};
