// Opens a stream, and makes the calls that it is sent.
import { openStream } from 'rephase';

let writer;
onmessage = async ({ data: { handle, method, args }, ports: [port] }) => {
  if (handle) writer = openStream(handle);
  else port.postMessage(await writer[method](...args));
};
