import { expect } from '@playwright/test';
import { KINDS } from './contract.js';
import { ISOLATIONS, open, test } from './open.js';

const FAILED = "Error: Rephase's processor failed, and the node is now silent";

for (const kind of KINDS) {
  test.describe(`on a ${kind} context`, () => {
    test.beforeEach(({ page }) => open(page));

    test('a suspended player holds its place and obeys, and sounds again on resume', async ({ page }) => {
      const result = await page.evaluate(async (kind) => {
        const { context, raw } = await (await load('contexts')).create(kind);
        const buffer = [signals.tone(440, 120 * 8000, 8000)];
        const player = await rephase.createPlayer(context, { buffer, sampleRate: 8000, semitones: 7 });
        const analyser = Object.assign(raw.createAnalyser(), { fftSize: 8192 });
        player.connect(analyser).connect(raw.destination);
        await player.start();
        await graph.elapse(raw, 0.1);
        await raw.suspend();
        await player.seek(30);
        await new Promise((resolve) => setTimeout(resolve, 100));
        const held = player.position;
        player.semitones.value = -12;
        await raw.resume();
        await graph.elapse(raw, 0.5);
        const heard = new Float32Array(8192);
        analyser.getFloatTimeDomainData(heard);
        return { held, movedOn: player.position > 30.3, pitch: measures.pitchOf(heard, raw.sampleRate) };
      }, kind);
      expect(result).toEqual({ held: expect.closeTo(30, 1), movedOn: true, pitch: expect.closeTo(220, 0) });
    });

    test('a close refuses commands and new nodes, also one that is being made', async ({ page }) => {
      const messages = await page.evaluate(async (kind) => {
        const { create } = await load('contexts');
        const [{ context, raw }, other] = [await create(kind), await create(kind)];
        const shifter = await rephase.createShifter(context);
        const interrupted = graph.refusal(() => rephase.createShifter(other.context));
        await Promise.all([raw.close(), other.raw.close()]);
        const refusals = [graph.refusal(() => shifter.goLive()), graph.refusal(() => rephase.createShifter(context))];
        shifter.dispose();
        return Promise.all([...refusals, interrupted]);
      }, kind);
      expect(messages).toEqual(Array(3).fill('Error: context is closed'));
    });

    test('a disposed node refuses commands, and takes a second dispose', async ({ page }) => {
      const messages = await page.evaluate(async (kind) => {
        const { context } = await (await load('contexts')).create(kind);
        const player = await rephase.createPlayer(context, { buffer: [signals.tone(440, 4800)] });
        const underWay = graph.refusal(() => player.start());
        player.dispose();
        player.dispose();
        return Promise.all([underWay, graph.refusal(() => player.start()), graph.refusal(() => player.seek(0))]);
      }, kind);
      expect(messages).toEqual([null, 'Error: The node is disposed', 'Error: The node is disposed']);
    });

    test('a processor failure fires processorerror once, and rejects pending and later commands', async ({ page }) => {
      const result = await page.evaluate(async (kind) => {
        const { context, raw } = await (await load('contexts')).create(kind);
        const shifter = await rephase.createShifter(context, { workletUrl: (await load('lifecycle')).faultyWorklet() });
        let events = 0;
        shifter.addEventListener('processorerror', () => events++);
        shifter.connect(raw.destination);
        await graph.elapse(raw, 0.05);
        shifter.formant.value = 12;
        // One command is always under way when the news comes.
        let pending = null;
        while (pending === null) pending = await graph.refusal(() => shifter.goLive());
        const later = await graph.refusal(() => shifter.goLive());
        await graph.elapse(raw, 0.05);
        return { events, pending, later };
      }, kind);
      expect(result).toEqual({ events: 1, pending: FAILED, later: FAILED });
    });
  });
}

for (const isolation of ISOLATIONS) {
  for (const where of ['page', 'worker']) {
    test(`a writer in a ${where} stops waiting for room when its node is gone, ${isolation}`, async ({ page }) => {
      await open(page, isolation);
      const messages = await page.evaluate(async (where) => {
        const { blockedWrite } = await load('lifecycle');
        const ends = [
          (player) => player.dispose(),
          (player) => player.context.close(),
          (player) => (player.formant.value = 12),
        ];
        return Promise.all(
          ends.map(async (end) => {
            const { player, outcome } = await blockedWrite(new AudioContext(), where);
            end(player);
            return outcome;
          }),
        );
      }, where);
      expect(messages).toEqual(
        [/disposed/, /context is closed/, /processor failed/].map((why) => expect.stringMatching(why)),
      );
    });
  }
}

test('an assignment that could have no effect throws on every kind of context, which still closes', async ({
  page,
}) => {
  await open(page);
  for (const kind of KINDS) {
    const { messages, semitones } = await page.evaluate(async (kind) => {
      const { context, raw } = await (await load('contexts')).create(kind);
      const shifter = await rephase.createShifter(context, { semitones: 3 });
      const player = await rephase.createPlayer(context, { buffer: [signals.tone(440, 48000)] });
      player.connect(shifter).connect(raw.destination);
      await player.start();
      const mistakes = [() => (shifter.semitones = 5), () => (player.loop = true), () => (player.buffer = [])];
      const messages = await Promise.all(mistakes.map((mistake) => graph.refusal(mistake)));
      await raw.close();
      return { messages, semitones: shifter.semitones.value };
    }, kind);
    const advice = [/TypeError.*semitones\.value = x/, /TypeError.*setLoop\(true\)/, /TypeError.*createPlayer/];
    expect(messages).toEqual(advice.map((pattern) => expect.stringMatching(pattern)));
    expect(semitones).toBe(3);
  }
});
