// A shifter and a player under random automation in real time, beside a pass-through worklet in a second browser.
import { setTimeout as sleep } from 'node:timers/promises';
import { withBrowsers } from './browser.js';

const SEED = 1;
const SAMPLES = 20;
/** Until then the rings' pages are still being touched, and the code compiled. */
const WARM_SECONDS = 60;
const GROWTH_MB = 8;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function judgeMemory(rows) {
  const sizes = rows.filter(({ seconds }) => seconds > WARM_SECONDS).map(({ mb }) => mb);
  const third = Math.floor(sizes.length / 3);
  if (third < 3) {
    console.log('Memory is not judged: that takes a run of two minutes or more.');
    return [];
  }
  const growth = median(sizes.slice(-third)) - median(sizes.slice(0, third));
  return [[growth <= GROWTH_MB, `memory grew by ${growth.toFixed(1)} MB (at most ${GROWTH_MB})`]];
}

function judge(ours, plain, duration) {
  const allowed = 2 * plain.underruns + 2;
  const { shifter, player } = ours.outputs;
  return [
    [
      ours.underruns <= allowed,
      `${ours.underruns} underruns, beside the pass-through's ${plain.underruns} (at most ${allowed})`,
    ],
    [ours.time > 0.95 * duration, `the clock ran for ${ours.time.toFixed(1)} of ${duration} s`],
    [
      ours.errors.length === 0,
      `${ours.errors.length} errors in ${ours.moves} moves ${ours.errors.slice(0, 3).join('; ')}`,
    ],
    ...Object.entries({ shifter, player }).map(([name, { peak, sounding, looks }]) => [
      peak < 4 && sounding > 0.8 * looks,
      `the ${name} sounded at ${sounding} of ${looks} looks, and peaked at ${peak.toFixed(2)}`,
    ]),
  ];
}

export const soakLive = (duration) =>
  withBrowsers(async (openTab) => {
    const tabs = [await openTab('isolated'), await openTab('isolated')];
    await Promise.all([tabs[0].call('startAutomation', SEED), tabs[1].call('startPassThrough')]);
    // Starting a browser is no part of the period.
    await sleep(2000);
    await Promise.all(tabs.map((tab) => tab.call('startCounting')));
    const start = performance.now();
    const rows = [];
    let readings;
    console.log('seconds\tunderruns\tMB\tpass-through underruns\tMB');
    for (let sample = 1; sample <= SAMPLES; sample++) {
      const seconds = (duration * sample) / SAMPLES;
      await sleep(Math.max(0, start + 1000 * seconds - performance.now()));
      readings = await Promise.all(tabs.map(async (tab) => ({ ...(await tab.call('read')), mb: await tab.memory() })));
      rows.push({ seconds, mb: readings[0].mb });
      console.log([seconds, ...readings.flatMap(({ underruns, mb }) => [underruns, mb.toFixed(1)])].join('\t'));
    }
    const [heard, position] = (await tabs[1].call('distancesFromSpeaker')).map((seconds) => 1000 * seconds);
    const speaker = `\`heardPosition\` was ${heard.toFixed(1)} ms from the device's timestamps (at most 5), and \`position\` ${position.toFixed(0)}`;
    return [...judge(...readings, duration), ...judgeMemory(rows), [heard < 5 && position > 50, speaker]];
  });
