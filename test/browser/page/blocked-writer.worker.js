import { openStream } from 'rephase';
import { refusal } from './graph.js';

onmessage = async ({ data }) => postMessage(await refusal(() => openStream(data).write([new Float32Array(480000)])));
