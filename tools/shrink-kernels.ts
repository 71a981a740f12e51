// Takes bytes out of compiled kernels where that costs no speed. The engine's are half of what an app ships.
import binaryen from 'assemblyscript/binaryen';

/** The optimizer copies every short function into its callers. For these, which are not called often enough to matter, that only adds bytes. */
const NOT_INLINED = [
  '*/math/exp*',
  '*/math/*OfTurns',
  '*/math/log2',
  '*#reset',
  '*Blocks#copy',
  '*Blocks#clear',
  '*Store#add*',
  '*/reserveRows',
  '*Floats#constructor',
  '*Math.round',
  '*/math/progress',
  '*/math/roundUp',
  '*Param#at',
  '*Floats#slide',
  '*Floats#clear',
  '*Regions#upTo',
  '*Channels#drain',
  '*PlayerClock#heldRate',
  '*/framesFor',
  '*Blocks#add',
  '*Blocks.make',
  '*/taper',
  '*/topOffset',
  '*Beats#at',
  '*/logs2',
  '*ResampleIn#follow',
  '*PlayerClock#wrap',
  '*/math/clamp<f64>',
  '*List<*#set',
];

function keepWhole(module: binaryen.Module): void {
  for (const pattern of NOT_INLINED) {
    binaryen.setPassArgument('no-inline', pattern);
    module.runPasses(['no-inline']);
  }
}

const SETS_ZERO = /^\(call \S+#set:\S+\s+\(local\.get \$0\)\s+\(\w+\.const 0\)\s+\)\s*$/;
/** Binaryen's declarations leave it out. */
const { Block } = binaryen as unknown as { Block: { setChildAt(block: number, at: number, child: number): void } };

/**
 * A constructor begins with a block that sets every field, most of them to 0. The host's memory is zeroed already, so those
 * stores only add bytes.
 */
function dropZeroing(module: binaryen.Module): void {
  const childrenOf = (block: binaryen.ExpressionRef) =>
    (binaryen.getExpressionInfo(block) as Partial<binaryen.BlockInfo>).children ?? [];
  for (let i = 0; i < module.getNumFunctions(); i++) {
    const { name, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(i));
    if (!name.endsWith('#constructor')) continue;
    const [start] = childrenOf(body);
    childrenOf(start).forEach((statement, at) => {
      if (SETS_ZERO.test(binaryen.emitText(statement))) Block.setChildAt(start, at, module.nop());
    });
  }
}

/** For the compiler to run before it optimises. */
export const TRANSFORMS = [{ afterCompile: keepWhole }, { afterCompile: dropZeroing }];

/**
 * Writes constants in shorter forms, which the optimizer would undo and a browser's compiler does: four equal lanes as
 * one, and a whole number as an integer. A global's value must stay a plain constant, and does not begin its line.
 */
export function shortenConstants(binary: Uint8Array): Uint8Array {
  const long = binaryen.readBinary(binary);
  const short = binaryen.parseText(
    long
      .emitText()
      .replace(/(?<=^ +)\(v128\.const i32x4 (\w+) \1 \1 \1\)/gm, '(i32x4.splat (i32.const $1))')
      .replace(/(?<=^ +)\(f64\.const (0|-?[1-9]\d{0,5})\)/gm, '(f64.convert_i32_s (i32.const $1))'),
  );
  const shortened = short.emitBinary();
  long.dispose();
  short.dispose();
  return shortened;
}
